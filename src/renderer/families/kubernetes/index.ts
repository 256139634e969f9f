// The screens' Kubernetes parts: a question as a sentence, and the roles and bindings as tables.

import type { FamilyView } from '../view'
import { Conditions, Settings } from './conditions'
import { kubernetesQuestion } from './question'
import { RulesScreen, showRules } from './rules-screen'
import { steps } from './steps'

export const kubernetes: FamilyView = {
  kind: 'kubernetes',
  question: kubernetesQuestion,
  rules: { Screen: RulesScreen, showFor: showRules },
  Conditions,
  Settings,
  steps,
}
