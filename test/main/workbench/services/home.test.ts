import { expect, test, vi } from 'vitest'
import { Audits } from '../../../../src/main/store/audits'
import { connect } from '../../../../src/main/store/sqlite'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { startWorkbench, upload } from '../../../support/workbench'

const OFFICE = 'Roles Boss Staff Root; Users ann bob; UA <ann,Boss> <bob,Staff>; CA <Boss,Staff,Root>; Goal Root;'

async function audited() {
  const bench = startWorkbench()
  const { id: revisionId, projectId } = await bench.open(upload('office.arbac', OFFICE))
  const standing = async () => (await bench.call('projects.list', {}))[0].audit
  expect(await standing()).toBeNull()
  const { findings } = await bench.call('audits.make', { jobId: 'audit', revisionId, options: DEFAULT_OPTIONS })
  return { ...bench, revisionId, projectId, standing, finding: findings[0] }
}

test('a project’s open findings follow its acceptances, its marks and its revisions', async () => {
  const { call, revisionId, projectId, standing, finding } = await audited()
  const { id: findingId, severity } = finding
  expect(await standing()).toMatchObject({ isStale: false, counts: { open: { [severity]: 1 } } })
  await call('audits.accept', { revisionId, findingId, reason: 'Known' })
  expect(await standing()).toMatchObject({ counts: { open: { [severity]: 0 }, accepted: 1 } })
  await call('audits.reopen', { projectId, findingId })
  expect(await standing()).toMatchObject({ counts: { open: { [severity]: 1 }, accepted: 0 } })
  await call('audits.mark', { projectId, aim: { reach: 'Staff' }, isMarked: true })
  expect(await standing()).toMatchObject({ isStale: true })
  await call('revisions.rewrite', { revisionId, add: 'Users eve' })
  expect(await standing()).toBeNull()
})

test('they are listed while another program has the lock, and an audit is unpacked for them only once', async () => {
  const { db, standing } = await audited()
  const other = connect(db).exec('BEGIN IMMEDIATE')
  const whileLocked = await standing()
  other.exec('ROLLBACK').close()
  expect(await standing()).toEqual(whileLocked)
  const unpack = vi.spyOn(Audits.prototype, 'get')
  expect(await standing()).toEqual(whileLocked)
  expect(unpack).not.toHaveBeenCalled()
  unpack.mockRestore()
})
