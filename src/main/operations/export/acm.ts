import { gapLists } from '../../../shared/api/gaps'
import type { Question } from '../../../shared/api/question'
import { printNotes } from '../../../shared/families/reading-notes'
import { printModel } from '../../../shared/language/print'
import { gapWarnings, withAssumed } from '../../../shared/reports/gap-words'
import type { Policy } from '../../families/policy'
import type { Exported } from './exported'

/** The whole model, or with a question the model that it is put to, with that one leak. The input's gaps go with it. */
export function exportAcm(policy: Policy, { assume, ...question }: Question, stem: string): Exported {
  const problem = Object.keys(question).length > 0 ? policy.pose(question) : undefined
  const model = problem ? { ...problem.model, leaks: [problem.leak] } : policy.model()
  const { warnings = [], gaps: all = [] } = policy.info()
  const { gaps = [], assumed } = gapLists(all, assume)
  const text = `${printNotes({ gaps, assumptions: withAssumed([], assumed) })}${printModel(model)}`
  return { files: [{ name: `${stem}.acm`, text }], notes: [...warnings, ...gapWarnings(gaps)] }
}
