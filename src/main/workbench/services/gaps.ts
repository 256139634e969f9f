import { ALL_GAPS, assuming } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { restsOnAssumed, waitsOnGaps } from '../../../shared/reports/gap-words'
import type { Store } from '../../store/store'
import { answeredQuestions } from '../history/standing'
import type { Service } from './service'

/** The question with the gaps that the revision's project assumes. */
export function assumingInProject<Asked extends Pick<Question, 'assume'>>(
  store: Store,
  revisionId: number,
  question: Asked,
): Asked {
  return assuming(question, store.audits.settings(store.revisions.get(revisionId).projectId).assume)
}

export const gapService: Service<'gaps'> = {
  'gaps.assume': ({ projectId, gapIds, isAssumed, runId }, { store, runner, emit }) => {
    const project = store.projects.get(projectId)
    const shown = runId === undefined ? undefined : store.runs.get(runId)
    if (shown && shown.projectId !== projectId) throw new InputError(`Run ${runId} is another project's.`)
    store.transaction(() => store.audits.assume(projectId, gapIds, isAssumed))
    const mayChange = isAssumed ? waitsOnGaps : restsOnAssumed
    const due = answeredQuestions(store, project).filter(
      ({ run }) =>
        run &&
        mayChange(run.summary) &&
        !(run.questionKey === shown?.questionKey && run.revisionId === shown.revisionId),
    )
    // A question that came from a finding or a fix repeats what the project assumed then.
    const { assume = [], ...plain } = shown?.question ?? {}
    const question = assuming<Question>(
      plain,
      assume.filter((id) => id !== ALL_GAPS && !gapIds.includes(id)),
    )
    const [again = null] = shown ? runner.enqueue(shown.revisionId, [{ question, options: shown.options }]) : []
    if (project.revision && due.length > 0) runner.enqueue(project.revision.id, due)
    emit({ type: 'changed' })
    return again
  },
}
