import { readFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { Store } from '../../../src/main/store/store'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { isActive, type Revision, type Run } from '../../../src/shared/api/records'
import { serve } from '../../e2e/support/serve'
import { LEAKPATH } from '../../support/cli'
import { counter } from '../../support/generators/counter'
import { apiAt } from '../../support/http-api'
import { testPath } from '../../support/test-folder'
import { samplePath, upload } from '../../support/workbench'
import { contentsOf, read, runNode } from './support/databases'
import { faultyDisk } from './support/faulty-disk'
import { atRandomOperations, isThorough, random, TIMEOUT } from './support/rounds'

const MODEL = readFileSync(samplePath('payroll.acm'), 'utf8')
const QUESTION = { leak: 'internReadsSalaries' }
/** Its shortest witness has 2^40 steps. */
const ENDLESS = counter({ encoding: 'negation', bits: 40 })

type Api = ReturnType<typeof apiAt>

/** All that the server has reported as saved. */
class Ledger {
  readonly revisions: { revision: Revision; text: string }[] = []
  readonly runs = new Map<number, Run>()
  readonly endless: number[] = []

  async import({ call }: Api, text: string) {
    const revision = (await call('projects.import', { files: [upload('model.acm', text)] })).revision as Revision
    this.revisions.push({ revision, text })
    return revision
  }

  async run({ call, ended }: Api, revisionId: number) {
    const run = await call('runs.start', { revisionId, question: QUESTION, options: DEFAULT_OPTIONS })
    this.runs.set(run.id, run)
    this.runs.set(run.id, await ended(run.id))
  }

  async verify({ call }: Api) {
    for (const { revision, text } of this.revisions) {
      const [source] = await call('revisions.sources', { revisionId: revision.id })
      expect(source.text === text, `the text of revision ${revision.id}`).toBe(true)
    }
    for (const runId of this.endless) expect((await call('runs.get', { runId })).status).toBe('interrupted')
    for (const [runId, reported] of this.runs) {
      const run = await call('runs.get', { runId })
      if (!isActive(reported)) expect(run).toEqual(reported)
      if (run.status !== 'interrupted') expect((await call('runs.result', { runId })).verdict).toBe('unsafe')
    }
    // Of what was not reported, all or nothing is there.
    const projects = await call('projects.list', {})
    expect(projects.filter(({ revision, activeCount }) => revision?.files.length !== 1 || activeCount > 0)).toEqual([])
  }
}

/** Repeats the step until the server is gone. A refusal by the server is a failure. */
async function untilKilled(step: () => Promise<unknown>) {
  try {
    for (;;) await step()
  } catch (error) {
    if (!(error instanceof TypeError && error.cause)) throw error
  }
}

test('killed at random moments during imports and runs, it keeps all that it reported', {
  timeout: TIMEOUT,
}, async () => {
  const db = testPath()
  const ledger = new Ledger()
  let imports = 0
  const padded = () => `${MODEL}\n${`// ${imports++} ${'x'.repeat(90)}\n`.repeat(1 + random.below(3000))}`
  // Drawn first, since how many texts are drawn between two kills depends on the machine.
  const delays = Array.from({ length: isThorough ? 30 : 6 }, () => random.below(600))
  for (const delay of delays) {
    const { url, stop } = await serve(['serve', '--db', db])
    const api = apiAt(url)
    await ledger.verify(api)
    const [model, endless] = [await ledger.import(api, MODEL), await ledger.import(api, ENDLESS)]
    const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 600 }
    ledger.endless.push((await api.call('runs.start', { revisionId: endless.id, question: {}, options })).id)
    await Promise.all([ledger.run(api, model.id), ledger.import(api, padded())])
    await Promise.all([
      untilKilled(() => ledger.import(api, padded())),
      untilKilled(() => ledger.run(api, model.id)),
      setTimeout(delay).then(() => stop('SIGKILL')),
    ])
  }
  const { url, stop } = await serve(['serve', '--db', db])
  await ledger.verify(apiAt(url))
  await stop()
  contentsOf(db)
  expect(read(db, "SELECT count(*) FROM runs WHERE (status = 'done') <> (id IN (SELECT run_id FROM results))")).toBe(0)
})

test('killed at any disk operation of its first start, it leaves a database that opens', {
  timeout: TIMEOUT,
}, async (context) => {
  const disk = faultyDisk(context)
  const faults = await atRandomOperations(8, async (operation) => {
    const db = testPath()
    const args = [LEAKPATH, 'check', samplePath('selx.acm'), '--project', 'CI', '--db', db]
    const { ending, stderr } = await runNode(args, disk.env('kill', db, operation))
    const store = new Store(db)
    const found = store.projects.list().map(({ id }) => store.runs.result(store.runs.list(id, 1)[0].id).verdict)
    store.close()
    contentsOf(db)
    expect(stderr.includes('Recorded') ? [['unsafe']] : [['unsafe'], []], `at operation ${operation}`).toContainEqual(
      found,
    )
    expect([1, 'SIGKILL']).toContain(ending)
    return ending === 'SIGKILL'
  })
  expect(faults).toBeGreaterThan(5)
})
