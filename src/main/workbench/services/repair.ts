import type { Finding } from '../../families/rulebook'
import type { Store } from '../../store/store'
import { applyFix } from '../apply-fix'
import { assumingInProject } from './gaps'
import { budgetOf, type Service } from './service'

export function findingOf(store: Store, runId: number): Finding {
  const { question, verdict, witness, leaked, unknown, gaps, assumed } = store.runs.result(runId)
  return { question, verdict, witness, leaked, unknown, gaps, assumed }
}

export const repairService: Service<'repair'> = {
  'repair.switches': ({ runId }, { store, policies }) =>
    policies.query(store.runs.get(runId).revisionId, 'switches', findingOf(store, runId)),
  'repair.stored': ({ runId }, { store }) => store.runs.repair(store.runs.get(runId).id) ?? null,
  'repair.find': async ({ jobId, runId, keep }, { store, policies, jobs, emit }) => {
    const { projectId, revisionId, revisionNumber, question, options } = store.runs.get(runId)
    const earlier = store.revisions.list(projectId).find(({ number }) => number < revisionNumber)
    const finding = findingOf(store, runId)
    const input = {
      finding: {
        ...finding,
        question: assumingInProject(store, revisionId, { ...finding.question, assume: question.assume }),
      },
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
    const { fixed: _, ...forms } = await jobs.run(jobId, (hooks) =>
      policies.run(revisionId, 'makeFix', input, { ...budgetOf(options), ...hooks }),
    )
    return forms
  },
  'repair.apply': async ({ runId, question }, context) => {
    const { revisionId, number, question: asked, options } = context.store.runs.get(runId)
    const fixed = await applyFix(revisionId, { question, options }, `A fix for run ${number}`, context)
    // Only the automatic strategy can prove safety.
    return context.runner.start(
      fixed.revision.id,
      { ...fixed.question, assume: asked.assume },
      { ...options, strategy: 'auto' },
    )
  },
}
