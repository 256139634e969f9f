import { expect, test } from 'vitest'
import { DEFAULT_OPTIONS as options } from '../../../../src/shared/api/question'
import { CHART, cluster, notesWith, TO_ADMIN } from '../../../support/gaps'
import { PATIENTLY, startWorkbench, upload } from '../../../support/workbench'

test(
  'a project assumes a gap for its audits, lists and questions, keeps that in its file, and withdraws it',
  PATIENTLY,
  async () => {
    const { call, open, ask } = startWorkbench()
    const { id: revisionId, projectId } = await open(
      upload('c.yaml', cluster()),
      upload('leakpath-notes.txt', notesWith(CHART)),
    )
    const assume = (isAssumed: boolean) => call('gaps.assume', { projectId, gapIds: [CHART.id], isAssumed })
    const saved = async () => (await call('questions.list', { projectId }))[0]?.run?.verdict
    await call('questions.save', { projectId, name: 'No admin', question: TO_ADMIN, options, expected: 'safe' })
    expect((await ask(revisionId, TO_ADMIN)).verdict).toBe('unknown')
    expect((await call('audits.make', { jobId: 'a', revisionId, options })).gaps).toMatchObject([CHART])

    await assume(true)
    await expect.poll(saved, PATIENTLY).toBe('safe')
    expect((await call('audits.get', { revisionId }))?.isStale).toBe(true)
    expect((await call('audits.make', { jobId: 'b', revisionId, options })).gaps).toBeUndefined()
    const list = await call('who.list', { jobId: 'c', revisionId, question: { reach: 'cluster-admin' }, options })
    expect(list).toMatchObject({ undecided: [], assumed: [CHART] })
    expect(await call('questions.exportSuite', { projectId })).toContain(`assume ${CHART.id}`)

    const base64 = await call('projects.export', { projectId })
    const copy = await call('projects.import', { files: [{ name: 'copy.leakpath', base64 }] })
    const { runs } = await call('runs.list', { projectId: copy.id, limit: 5 })
    const results = await Promise.all(runs.map(({ id }) => call('runs.result', { runId: id })))
    expect(results).toMatchObject([{ assumed: [CHART] }, { gaps: [CHART] }])
    expect((await call('audits.get', { revisionId: copy.revision?.id }))?.assumed).toMatchObject([CHART])
    expect(await call('audits.settings', { projectId: copy.id })).toEqual({ assume: [CHART.id] })

    await assume(false)
    await expect.poll(saved, PATIENTLY).toBe('unknown')
  },
)
