import type { PolicyInfo, Question } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { useSettled } from '../ui/use-settled'
import { useDraft } from './draft'
import { leakQuestion } from './leak-question'
import { selinuxQuestion } from './selinux/selinux-question'

/** The question that the form holds, once it is filled in and typing has paused. */
export function useAskedQuestion(revision: Revision, info: PolicyInfo): Question | undefined {
  const draft = useDraft(revision.projectId).question
  const settled = useSettled(draft)
  if (info.kind !== 'selinux') return leakQuestion.complete(draft, info)
  const question = selinuxQuestion.complete(settled, info)
  return (question.from || question.snapshot) && (question.reach || question.access) ? question : undefined
}
