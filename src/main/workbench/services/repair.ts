import { InputError } from '../../../shared/api/input-error'
import { MAX_NOTES_LENGTH } from '../../../shared/api/limits'
import { cutsOf } from '../../../shared/api/repair'
import type { Finding } from '../../families/rulebook'
import type { Store } from '../../store/store'
import { budgetOf, type Service } from './service'

export function findingOf(store: Store, runId: number): Finding {
  const { question, verdict, witness, leaked, unknown } = store.runs.result(runId)
  return { question, verdict, witness, leaked, unknown }
}

export const repairService: Service<'repair'> = {
  'repair.switches': ({ runId }, { store, policies }) =>
    policies.query(store.runs.get(runId).revisionId, 'switches', findingOf(store, runId)),
  'repair.stored': ({ runId }, { store }) => store.runs.repair(store.runs.get(runId).id) ?? null,
  'repair.find': async ({ jobId, runId, keep }, { store, policies, jobs, emit }) => {
    const { projectId, revisionId, revisionNumber, options } = store.runs.get(runId)
    const earlier = store.revisions.list(projectId).find(({ number }) => number < revisionNumber)
    const input = {
      finding: findingOf(store, runId),
      options,
      keep,
      earlierFiles: earlier && store.revisions.files(earlier.id),
    }
    const repair = await jobs.run(jobId, (hooks) =>
      policies.run(revisionId, 'repair', input, { ...budgetOf(options), ...hooks }),
    )
    await store.whenFree(() => store.runs.saveRepair(runId, repair))
    emit({ type: 'changed' })
    return repair
  },
  'repair.forms': async ({ jobId, runId, question }, { store, policies, jobs }) => {
    const { revisionId, options } = store.runs.get(runId)
    const input = { files: store.revisions.files(revisionId), question, options }
    const { mended: _, ...forms } = await jobs.run(jobId, (hooks) =>
      policies.run(revisionId, 'makeFix', input, { ...budgetOf(options), ...hooks }),
    )
    return forms
  },
  'repair.apply': async ({ runId, question }, { store, policies, runner, emit }) => {
    const { projectId, revisionId, kind, number, options } = store.runs.get(runId)
    const input = { files: store.revisions.files(revisionId), question, options }
    const { mended, notes } = await policies.run(revisionId, 'makeFix', input, budgetOf(options))
    if (!mended) throw new InputError(notes.at(-1) ?? 'This policy has no text in which the fix could be made.')
    const revision = store.transaction(() => {
      if (store.revisions.latest(projectId)?.id !== revisionId)
        throw new InputError(
          'The project has a later revision, whose changes would be lost. Run the question on that one.',
        )
      const added = store.revisions.add(projectId, kind, mended.files)
      const cuts = cutsOf(question).map(({ name }) => name)
      store.revisions.annotate(added.id, `A fix for run ${number}: ${cuts.join(', ')}`.slice(0, MAX_NOTES_LENGTH))
      return added
    })
    emit({ type: 'changed' })
    // Only the automatic strategy can prove safety.
    return runner.start(revision.id, mended.question, { ...options, strategy: 'auto' })
  },
}
