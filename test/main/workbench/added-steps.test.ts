import { expect, test } from 'vitest'
import { APP_TO_ADMIN, VIA_WIDGET, WIDGETS } from '../../support/added-steps'
import { startWorkbench, upload } from '../../support/workbench'

const CLUSTER = upload('cluster.yaml', WIDGETS)
const STEPS = upload('steps.acm', VIA_WIDGET)
const names = ({ files }) => files.map(({ name }) => name)

test('steps join a project, and stay through a new policy, a fix, and an export', async () => {
  const { call, open, ask, ended } = startWorkbench()
  const { id, projectId } = await open(CLUSTER)
  expect(await ask(id, APP_TO_ADMIN)).toMatchObject({ verdict: 'safe' })
  await call('revisions.add', { projectId, files: [upload('steps', VIA_WIDGET)] })
  const next = await call('revisions.add', { projectId, files: [upload('next.yaml', `# Later\n${WIDGETS}`)] })
  expect(names(next)).toEqual(['next.yaml', 'steps.acm'])
  const { id: runId, verdict } = await ask(next.id, APP_TO_ADMIN)
  expect(verdict).toBe('unsafe')

  const { fixes } = await call('repair.find', { jobId: 'repair', runId })
  const rerun = await ended((await call('repair.apply', { runId, question: fixes[0].question })).id)
  expect(rerun.verdict).toBe('safe')

  const other = startWorkbench()
  const copy = await other.open({ name: 'copy.leakpath', base64: await call('projects.export', { projectId }) })
  expect((await other.call('revisions.sources', { revisionId: copy.id }))[1]).toEqual({
    name: 'steps.acm',
    text: VIA_WIDGET,
  })
})

test('the editor saves steps with errors, is told where those are, and takes the file out', async () => {
  const { call, open } = startWorkbench()
  const { projectId } = await open(STEPS, CLUSTER)
  const text = VIA_WIDGET.replace('ops/robot', 'ops/robto')
  const sources = [{ name: 'steps.acm', text }]
  expect(await call('editing.checkSteps', { projectId, sources })).toMatchObject([
    { file: 0, line: 3, start: text.indexOf('"ops/robto"'), hint: expect.stringContaining('ops/robot') },
  ])
  const { revision } = await call('editing.saveSteps', { projectId, sources })
  expect(revision.kind).toBe('kubernetes')
  expect((await call('revisions.describe', { revisionId: revision.id })).errors).toContain('steps.acm:3:12')
  expect(names((await call('editing.saveSteps', { projectId, sources: [] })).revision)).toEqual(['cluster.yaml'])
})

test('a whole model still takes the place of a policy, and then takes no steps', async () => {
  const { call, open } = startWorkbench()
  const { projectId } = await open(CLUSTER, STEPS)
  expect(names(await call('revisions.add', { projectId, files: [upload('payroll.acm')] }))).toEqual(['payroll.acm'])
  await expect(call('editing.saveSteps', { projectId, sources: [] })).rejects.toThrow('no policy to which steps')
})

test('stepping by hand offers an added step', async () => {
  const { call, open } = startWorkbench()
  const { id: revisionId } = await open(CLUSTER, STEPS)
  const offer = await call('stepping.offer', { revisionId, question: APP_TO_ADMIN, inputs: [], fixed: {} })
  expect(offer.enabled).toMatchObject([{ command: 'viaWidget', args: { i: 'team/app' } }])
})
