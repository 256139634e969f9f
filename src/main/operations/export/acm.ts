import type { Question } from '../../../shared/api/question'
import { printModel } from '../../../shared/language/print'
import type { Policy } from '../../families/policy'
import type { Exported } from './exported'

/** The whole model, or with a question the model that it is put to, with that one leak. */
export function exportAcm(policy: Policy, question: Question, stem: string): Exported {
  const problem = Object.keys(question).length > 0 ? policy.pose(question) : undefined
  const model = problem ? { ...problem.model, leaks: [problem.leak] } : policy.model()
  return { files: [{ name: `${stem}.acm`, text: printModel(model) }], notes: policy.info().warnings ?? [] }
}
