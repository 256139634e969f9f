import type { WitnessStep } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import type { Facts, Row } from '../../../../shared/model/facts'
import type { Input, Model } from '../../../../shared/model/model'
import type { Precision } from '../kernel/range-space'
import type { Access } from '../questions/goal'
import type { Origin, Scenario } from '../questions/scenario'
import type { Survey, SurveySettings } from '../questions/survey'

/** The fields of `con` for one process: a whole context and what it carries, or a type alone. */
export type Label = Row

export interface SelinuxStep extends WitnessStep {
  /** The context that the process asks for with `setexeccon` before this step. */
  asks?: string
  /** The boolean values for that call, where they differ from the step's. */
  askedWith?: Record<string, boolean>
  /** Whether the executable is a memfd. */
  memfd?: true
  /** What the usual way of taking the step is denied. */
  lacks?: string[]
  /** How a file is planted. */
  way?: 'overwrite' | 'append' | 'create' | 'relabel'
  /** The label that it had before. */
  relabels?: string
}

export type Grounds = Pick<SelinuxStep, 'because' | 'booleans' | 'askedWith'>
/** Which permission is held, on which object, and by which rules. */
export type HoldingAccount = Grounds & { permission: string; object: string }
export type StepAccount = Omit<SelinuxStep, keyof Input | 'changes'> &
  Required<Pick<SelinuxStep, 'summary' | 'transition'>>

/** One semantics applied to one scenario: its model, the contents for it, and the words for its steps. */
export interface Machine {
  readonly scenario: Scenario
  readonly precision: Precision
  /** The model together with its questions. */
  readonly template: Model
  /** Whether the last clause of `execve` and of `setcon` implies the others. */
  readonly lastClauseSuffices: boolean
  /** The static components that belong to this semantics, by name. */
  readonly contents: Readonly<Record<string, Facts>>
  startsOf(origin: Origin): Label[]
  /** Every label that a process of the type can have. */
  labelsOf(type: number): Label[]
  typeOf(label: Label): string
  print(label: Label): string
  after(from: Label, input: Input): Label
  /** `later` are the process's steps after this one. */
  account(from: Label, input: Input, later: readonly Input[]): StepAccount
  /** Lists all that the start can become, where that is quicker than exploring the model. */
  survey?(engine: Engine, settings: SurveySettings): Survey
  /** The types that may hold the permission, as far as types decide it. */
  possibleHolders(access: Access): number[]
  holds(label: Label, access: Access): boolean
  accountHolding(label: Label, access: Access): HoldingAccount
  /** Why a step that the type rules allow is refused. `fileType` is absent for `setcon`. */
  stepObstacles?(from: Label, type: number, fileType?: number): string[]
  holdingObstacles?(label: Label, access: Access): string[]
}
