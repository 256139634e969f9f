import { z } from 'zod'
import type { Input } from '../../model/model'
import { takes } from '../channel'
import type { WitnessStep } from '../result'
import { id, question } from '../schemas'

// z.record would drop a parameter named `__proto__`.
const args = z.custom<Record<string, string>>(
  (value) =>
    typeof value === 'object' && value !== null && Object.values(value).every((each) => typeof each === 'string'),
  'Expected a name for each parameter',
)

/** A state, by the steps that lead to it. A question is needed where the start state depends on it. */
const position = z.object({
  revisionId: id,
  question: question.optional(),
  inputs: z.array(z.object({ command: z.string(), args })),
})
export type Position = z.infer<typeof position>

export interface StateView {
  steps: WitnessStep[]
  /** The leaks that hold in this state. */
  leaks: string[]
  commands: string[]
  /** The dynamic components. What the last step changed comes first, then what else is not in the start state. */
  facts: { component: string; total: number; rows: StateRow[] }[]
}

export interface StateRow {
  text: string
  isNew: boolean
  /** What the last step did to it. A removed row is no longer part of the state, and is not counted. */
  change?: 'added' | 'removed'
}

export interface Offer {
  enabled: Pick<WitnessStep, 'command' | 'args' | 'changes'>[]
  more: boolean
  /** Those of the chosen command that can be picked: a `new` one gets a name by itself. */
  parameters: { name: string; members: string[] }[]
  /** Where the chosen command cannot run as asked: one such input, and what stops it. */
  refused?: { input?: Input; reason: string }
}

/** A step of one actor, in a policy whose actors do not affect each other. */
export interface Move {
  input: Input
  /** Where several actors can take the next step: the one that takes this, and how. */
  from?: string
  how?: string
  type: string
  /** The type of the file that is executed. `setcon` needs none. */
  via: string | null
  /** What changes beside the type, such as `role sysadm_r`. */
  changes: string[]
  /** Whether the question's target is reached with it. */
  isLeak: boolean
  /** How many more steps to the same type it stands for. */
  others: number
}

export interface Moves {
  /** A start that is a bare type has one for each of its contexts, named after it. */
  processes: string[]
  process: string
  /** The present one of `process`. */
  context: string
  moves: Move[]
  more: boolean
}

export const steppingChannels = {
  'stepping.state': takes(position.extend({ filter: z.string() })).gives<StateView>(),
  /** What can run next: of one command if one is given, and with the `fixed` arguments. */
  'stepping.offer': takes(position.extend({ command: z.string().optional(), fixed: args })).gives<Offer>(),
  /** Where a policy has `moves`: the step to each type that changes least, or all steps to `type`. `process` counts at the start only. */
  'stepping.moves': takes(
    position.extend({ process: z.string().optional(), type: z.string().optional() }),
  ).gives<Moves>(),
}
