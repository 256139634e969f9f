import { Store } from '../../src/main/store/store'
import { DEFAULT_OPTIONS } from '../../src/shared/api/question'
import { longResult } from './long-result'

/** A made-up project with a run of each question on each revision. Question n flips every n + 5 revisions. */
export function recordLongHistory(db: string, questions: number, revisions: number) {
  const store = new Store(db)
  const { witness: _, graph: __, ...plain } = longResult(1, 0)
  const safe = { ...plain, verdict: 'safe', summary: 'It cannot.', proof: { method: 'm', explanation: 'e' } } as const
  const projectId = store.transaction(() => {
    const { id } = store.projects.create('Long history')
    const saved = Array.from({ length: questions }, (_, n) => {
      const question = { from: `domain${n}_t`, reach: 'admin_t' }
      const name = `Domain ${n} stays out of admin_t`
      return store.questions.save(id, { name, question, options: DEFAULT_OPTIONS, expected: 'safe' }).saved
    })
    for (let number = 1; number <= revisions; number++) {
      const revision = store.revisions.add(id, 'acm', [{ name: 'policy.acm', bytes: Buffer.from(`model M${number}`) }])
      for (const [n, { question, options }] of saved.entries()) {
        const leaks = Math.floor(number / (n + 5)) % 2 === 1
        const run = store.runs.create(revision, { question, options, origin: 'command-line' })
        const stats = { ...plain.stats, milliseconds: 40 + ((number * 37 + n * 11) % 25) + number / 4 }
        store.runs.finish(run.id, { ...(leaks ? longResult(2 + (n % 4), 3) : safe), question, stats })
        store.runs.setReachableTypes(run.id, 60 + (number >> 3) + (leaks ? 40 : 0))
      }
    }
    return id
  })
  store.close()
  return projectId
}
