import {
  FileCode,
  FilePlus2,
  Footprints,
  GitCompareArrows,
  History,
  ListChecks,
  type LucideIcon,
  MessageCircleQuestionMark,
  ScrollText,
  ShieldAlert,
  Waypoints,
} from 'lucide-react'
import type { ComponentType } from 'react'
import type { ProjectOverview } from '../../shared/api/records'
import { familyOf } from '../../shared/families'
import { AddedStepsScreen, stepsViewOf } from '../added-steps/added-steps-screen'
import { CompareScreen } from '../compare/compare-screen'
import { FindingsScreen } from '../findings/findings-screen'
import { HistoryScreen } from '../history/history-screen'
import { ModelScreen } from '../model/model-screen'
import { QuestionsScreen } from '../questions/questions-screen'
import { ReachScreen } from '../reach/reach-screen'
import { SteppingScreen } from '../stepping/stepping-screen'
import { TailorScreen } from '../tailor/tailor-screen'
import { familyScreen } from './family-screen'

export interface ProjectScreen {
  /** It is shown at /projects/ID/PATH, and at all addresses below that. */
  path: string
  label: string
  icon: LucideIcon
  component: ComponentType<{ project: ProjectOverview }>
  /** Without it, every project has the screen. */
  isFor?(project: ProjectOverview): boolean
}

/** A project's navigation, in order. */
export const SCREENS: readonly ProjectScreen[] = [
  { path: 'findings', label: 'Findings', icon: ShieldAlert, component: FindingsScreen },
  { path: 'model', label: 'Model', icon: FileCode, component: ModelScreen },
  { path: 'rules', label: 'Rules', icon: ScrollText, ...familyScreen(({ rules }) => rules?.Screen) },
  {
    path: 'added-steps',
    label: 'Added steps',
    icon: FilePlus2,
    component: AddedStepsScreen,
    isFor: (project) => Boolean(stepsViewOf(project)),
  },
  {
    path: 'reach',
    label: 'Reach',
    icon: Waypoints,
    ...familyScreen(({ kind, ReachForm }) => (ReachForm || familyOf(kind).actors ? ReachScreen : undefined)),
  },
  { path: 'tailor', label: 'Tailor', icon: ListChecks, component: TailorScreen },
  { path: 'step', label: 'Step by hand', icon: Footprints, component: SteppingScreen },
  { path: 'questions', label: 'Questions', icon: MessageCircleQuestionMark, component: QuestionsScreen },
  { path: 'history', label: 'History', icon: History, component: HistoryScreen },
  { path: 'compare', label: 'Compare', icon: GitCompareArrows, component: CompareScreen },
]
