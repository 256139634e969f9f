// The screens' SELinux parts: a question as a sentence, the rule browser, and steps shown by type and file.

import type { FamilyView } from '../view'
import { MovePane } from './move-pane'
import { selinuxQuestion } from './question/selinux-question'
import { ReachConditions, ReachForm } from './reach-form'
import { RefineSelinux } from './refine'
import { notesOf } from './result-notes'
import { showRules } from './rules/rule-filter'
import { RulesScreen } from './rules/rules-screen'
import { Settings } from './settings'
import { StartPicker } from './start-picker'
import { steps } from './steps'

export const selinux: FamilyView = {
  kind: 'selinux',
  question: selinuxQuestion,
  rules: { Screen: RulesScreen, showFor: (projectId, source) => showRules(projectId, { source }) },
  ReachForm,
  Conditions: ReachConditions,
  Settings,
  StartPicker,
  MovePane,
  Refine: RefineSelinux,
  notesOf,
  steps,
}
