import { expect, test } from 'vitest'
import { startWorkbench, upload } from '../../../support/workbench'

const QUESTION = { leak: 'internReadsSalaries' }

test('a repair is stored with its run, and a fix becomes a revision that is safe', { timeout: 120_000 }, async () => {
  const { call, open, ask, ended } = startWorkbench()
  const revision = await open(upload('payroll.acm'))
  const { id: runId } = await ask(revision.id, QUESTION)
  expect(await call('repair.stored', { runId })).toBeNull()
  const repair = await call('repair.find', { jobId: crypto.randomUUID(), runId })
  expect(await call('repair.stored', { runId })).toEqual(JSON.parse(JSON.stringify(repair)))

  const { question } = repair.fixes[0]
  const rerun = await ended((await call('repair.apply', { runId, question })).id)
  expect(rerun).toMatchObject({ revisionNumber: 2, verdict: 'safe' })
  expect(rerun.question).toEqual(QUESTION)
  await expect(call('repair.apply', { runId, question })).rejects.toThrow('has a later revision')
})
