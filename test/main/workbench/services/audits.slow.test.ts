import { expect, test } from 'vitest'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { startWorkbench, upload } from '../../../support/workbench'

const OFFICE =
  'Roles Boss Staff Pay Root; Users ann bob; UA <ann,Boss> <bob,Staff>; CA <Boss,Staff,Root> <Boss,TRUE,Pay>; Goal Root;'

test('audits, acceptances and marks are kept, compared and carried in a project file', {
  timeout: 120_000,
}, async () => {
  const { call, open, events } = startWorkbench()
  const { id: revisionId, projectId } = await open(upload('office.arbac', OFFICE))
  const make = async (id: number) => {
    await call('audits.make', { jobId: crypto.randomUUID(), revisionId: id, options: DEFAULT_OPTIONS })
    return call('audits.get', { revisionId: id })
  }
  expect(await call('audits.get', { revisionId })).toBeNull()
  const [root] = (await make(revisionId)).findings
  expect(events.some((event) => event.type === 'job-progress' && 'soFar' in event.progress)).toBe(true)

  await call('audits.mark', { projectId, aim: { reach: 'Pay' }, isMarked: true })
  expect(await call('audits.get', { revisionId })).toMatchObject({ isStale: true })
  const pay = (await make(revisionId)).findings.find(({ id }) => id !== root.id)
  await expect(call('audits.accept', { revisionId, findingId: pay.id, reason: ' ' })).rejects.toThrow('Say why')
  await call('audits.accept', { revisionId, findingId: pay.id, reason: 'All are paid' })

  const mended = await call('revisions.rewrite', { revisionId, remove: 'CA <Boss,Staff,Root>' })
  await expect(call('revisions.rewrite', { revisionId, add: 'Users eve' })).rejects.toThrow('has a later revision')
  const expected = {
    since: 1,
    closed: [{ id: root.id }],
    findings: [{ id: pay.id, accepted: { reason: 'All are paid' } }],
  }
  expect(await make(mended.id)).toMatchObject({ ...expected, isStale: false })

  const base64 = await call('projects.export', { projectId })
  const copy = await open({ name: 'office.leakpath', base64 })
  expect(await call('audits.get', { revisionId: copy.id })).toMatchObject({ ...expected, isStale: true })
  expect(await call('audits.marks', { projectId: copy.projectId })).toEqual([{ reach: 'Pay' }])
})
