import type { GapLists } from './gaps'
import { onOff } from './on-off'
import type { Question } from './question'
import type { Unknown, Verdict, WitnessStep } from './result'

/** One thing taken out of a policy, or a boolean held to a value. A `fact` is one of a model's start state. */
export interface Cut {
  kind: 'command' | 'type' | 'boolean' | 'rule' | 'fact'
  /** For a rule or fact, its text. */
  name: string
  /** For a boolean. */
  value?: boolean
  /** What to do, where "Remove rule" would not say it: "Limit to its namespace". The name follows it. */
  action?: string
}

/** A cut that bears on a witness. */
export interface Switch extends Cut {
  /** The indexes of the steps that rely on it. The witness's length stands for the leak at its end. */
  steps: number[]
  /** How loath an author would be to make it: 1 for one narrow rule. Absent where it is no way to mend a policy. */
  cost?: number
  /** What else the cut takes away, where that is more than the leak. */
  breadth?: string
  /** The earlier revision lacks it. */
  isNew?: true
}

/** What legitimate users hold today, with no attack, and would not after a fix. */
export interface LostPermissions {
  /** Each permission counts once for each holder. */
  count: number
  /** Those who lose any, the hardest hit first. */
  holders: string[]
  /** A few of the permissions, in the policy's own words. */
  examples: string[]
}

/** Its gaps are those that matter once the cuts are made. */
export interface Fix extends GapLists {
  cuts: Switch[]
  /** The question with the cuts made. It has been run, and no route was found. */
  question: Question
  /** Present where that question is still not safe: a gap is open, or the search for gaps was not finished. */
  unknown?: Unknown
  /** What else is possible today, and would not be. */
  loses?: string[]
  /** The same in a sentence. */
  loss?: string
  lostPermissions?: LostPermissions
  /** How a stronger attacker than the question's gets round the fix. */
  bypass?: string
}

/** A question that is unsafe on purpose: a fix must leave it so. */
export interface Kept {
  name: string
  question: Question
}

/** A fix in a form that an administrator can use. */
export interface FixFile {
  name: string
  /** For a menu: "Patch". */
  title: string
  text: string
}

export interface FixForms {
  files: FixFile[]
  /** Whether the fix can be made in the policy's own text. It has then been, and the result was opened and is safe. */
  isEditable: boolean
  /** What the files leave to be done by hand. */
  notes: string[]
}

/** Its gaps are those of its first fix, or of the question where that has no route. */
export interface Repair extends GapLists {
  /** Of the question as it was asked. The lists are empty unless it is unsafe. */
  verdict: Verdict
  summary: string
  question: Question
  /** Alternatives, the mildest first. */
  fixes: Fix[]
  /** What each fix has been seen to leave possible. */
  kept?: Kept[]
  /** What every path passes: each was cut alone, and the question was then safe. */
  chokePoints: Switch[]
  /** What may or may not be a choke point: its run ended in "unknown", or the time was up. */
  undecided: Switch[]
  /** The first witness, then others. Each replays on the policy with no cut made. */
  witnesses: WitnessStep[][]
  /** How many times the question was run. */
  runs: number
  /** Present where a run, or the search as a whole, was left without a verdict. */
  unknown?: Unknown
}

const FIELDS = { command: 'exclude', type: 'exclude', rule: 'cutRules', fact: 'cutRules', boolean: 'bools' } as const

/** The same for cuts that change a question in the same way. */
export function cutKey({ kind, name, value }: Cut): string {
  return `${FIELDS[kind]} ${value} ${name}`
}

/** The same for the same cuts in any order. */
export function cutsKey(cuts: readonly Cut[]): string {
  return JSON.stringify(cuts.map(cutKey).sort())
}

/** The cuts that a question already makes. Its `exclude` does not tell a type from a command. */
export function cutsOf({ exclude = [], cutRules = [], bools = {} }: Question): Cut[] {
  return [
    ...exclude.map((name): Cut => ({ kind: 'command', name })),
    ...cutRules.map((name): Cut => ({ kind: 'rule', name })),
    ...Object.entries(bools).map(([name, value]): Cut => ({ kind: 'boolean', name, value })),
  ]
}

export function withCuts(question: Question, cuts: readonly Cut[]): Question {
  return withOnlyCuts(question, [...cutsOf(question), ...cuts])
}

export function withOnlyCuts(question: Question, cuts: readonly Cut[]): Question {
  const { exclude: _, cutRules: __, bools: ___, ...plain } = question
  return { ...plain, ...fieldsOf(cuts) }
}

function fieldsOf(cuts: readonly Cut[]): Question {
  const inField = (field: keyof Question): Cut[] => cuts.filter(({ kind }) => FIELDS[kind] === field)
  const names = (field: keyof Question): string[] => [...new Set(inField(field).map(({ name }) => name))]
  const [exclude, cutRules, booleans] = [names('exclude'), names('cutRules'), inField('bools')]
  return {
    ...(exclude.length > 0 && { exclude }),
    ...(cutRules.length > 0 && { cutRules }),
    ...(booleans.length > 0 && {
      bools: Object.fromEntries(booleans.map(({ name, value }) => [name, value === true])),
    }),
  }
}

/** What to do to the thing named, as in "Remove rule". */
export function cutAction({ kind, value, action }: Cut): string {
  return action ?? (kind === 'boolean' ? `Turn ${onOff(value)} boolean` : `Remove ${kind}`)
}

export function fixFileName(stem: string, ending: string): string {
  return `${stem}${ending.startsWith('.') ? '' : '-'}${ending}`
}
