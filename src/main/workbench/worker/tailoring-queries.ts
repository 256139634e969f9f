import type { Question } from '../../../shared/api/question'
import { printNotes } from '../../../shared/families/reading-notes'
import { printModel } from '../../../shared/language/print'
import { describeInterfaces } from '../../../shared/tailoring/interfaces'
import { outlineOf } from '../../../shared/tailoring/outline'
import type { Policy } from '../../families/policy'
import { offerMoves } from '../../operations/step/offer-moves'
import { offerSteps } from '../../operations/step/offer-steps'
import { viewState } from '../../operations/step/view-state'
import { previewQuestion } from '../../operations/tailor/preview'

export const tailoringQueries = {
  outline: (policy: Policy, _input: null) => outlineOf(policy.model()),
  printModel: (policy: Policy, _input: null) =>
    `${printNotes({ gaps: policy.info().gaps })}${printModel(policy.model())}`,
  interfaces(policy: Policy, question: Question) {
    const { model, leak } = policy.pose(question)
    return describeInterfaces(model, leak)
  },
  preview: previewQuestion,
  viewState,
  offerSteps,
  offerMoves,
}
