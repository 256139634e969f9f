import type { Field } from '../../shared/api/fields'
import type { PolicyInfo, Question } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { familyOf } from '../../shared/families'
import { QUESTION_FIELDS } from '../../shared/families/together'
import { viewOf } from '../families'
import { useSettled } from '../ui/use-settled'
import { useDraft } from './draft'

/** The question that the form holds, once it is filled in and typing has paused. */
export function useAskedQuestion(revision: Revision, info: PolicyInfo): Question | undefined {
  const draft = useDraft(revision.projectId).question
  const settled = useSettled(draft)
  const { complete } = viewOf(info.kind).question
  const picked = complete(draft, info)
  // A leak is picked from a list, so there is no typing to wait for.
  if (picked.leak !== undefined)
    return picked.from === undefined ? picked : complete({ ...draft, from: settled.from }, info)
  const question = complete(settled, info)
  const has = (wanted: Field['part']) => QUESTION_FIELDS.some(([name, { part }]) => part === wanted && question[name])
  return has('target') && (has('start') || familyOf(info.kind).hasStartState) ? question : undefined
}
