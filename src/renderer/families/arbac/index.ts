// The screens' ARBAC parts: a question as a sentence, and the rules as a table that can be edited.

import type { FamilyView } from '../view'
import { arbacQuestion } from './question'
import { RulesScreen, showRules } from './rules-screen'

export const arbac: FamilyView = {
  kind: 'arbac',
  question: arbacQuestion,
  rules: { Screen: RulesScreen, showFor: showRules },
}
