import type { Question } from '../../../shared/api/question'
import { printModel } from '../../../shared/language/print'
import { describeInterfaces } from '../../../shared/tailoring/interfaces'
import { outlineOf } from '../../../shared/tailoring/outline'
import type { Policy } from '../../importers/policy'
import { previewQuestion } from '../preview'
import { offerMoves } from '../stepping/offer-moves'
import { offerSteps } from '../stepping/offer-steps'
import { viewState } from '../stepping/view-state'

export const tailoringQueries = {
  outline: (policy: Policy, _input: null) => outlineOf(policy.model()),
  printModel: (policy: Policy, _input: null) => printModel(policy.model()),
  interfaces(policy: Policy, question: Question) {
    const { model, leak } = policy.pose(question)
    return describeInterfaces(model, leak)
  },
  preview: previewQuestion,
  viewState,
  offerSteps,
  offerMoves,
}
