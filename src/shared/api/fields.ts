import type { Question } from './question'

/**
 * One field of a question. Its flag, its line in a suite, its schema and its row in a run's details all follow from this.
 * A `name` is one string and `names` a list. `switches` sets names on or off. A `listing` is the text of files.
 */
export type Field = {
  /** The flag without its dashes, and the word that starts its line in a suite. */
  readonly word: string
  /** What the help text calls the value. */
  readonly value: string
  readonly help: string
  /** In the workbench. */
  readonly label: string
  /** A question has one start and one target, so fields of the same part exclude each other. */
  readonly part?: 'start' | 'target'
  /** For a field that makes a question a what-if: how "if NAME …" goes on. A switch is followed by its value. */
  readonly whatIf?: string
  /** Whether it says how the real system is set up, so that a project keeps it for all of its audits. */
  readonly isSetting?: true
  /** Whether its value may be several, of which any will do: see `alternatives.ts`. */
  readonly takesAlternatives?: true
} & (
  | { readonly type: 'name' | 'names' | 'switches' | 'listing' | 'count' }
  /** `choices` gives each value's label. */
  | { readonly type: 'choice'; readonly choices: Readonly<Record<string, string>> }
)

export type FieldName = keyof Question
export type Fields = { readonly [Name in FieldName]?: Field }

/** The fields that more than one family takes. */
export const COMMON_FIELDS = {
  leak: {
    type: 'name',
    word: 'leak',
    value: 'name',
    help: 'which leak of the model, where it has several',
    label: 'Leak',
    part: 'target',
  },
  from: {
    type: 'name',
    word: 'from',
    value: 'actor',
    help: 'who starts, such as a context, a type or a user',
    label: 'From',
    takesAlternatives: true,
    part: 'start',
  },
  only: {
    type: 'names',
    word: 'only',
    value: 'actor',
    help: 'can anyone but this actor or group?',
    label: 'Anyone but',
    part: 'start',
  },
  reach: {
    type: 'name',
    word: 'reach',
    value: 'target',
    help: 'can it become this, such as a type or a role?',
    label: 'Become',
    takesAlternatives: true,
    part: 'target',
  },
  access: {
    type: 'name',
    word: 'access',
    value: 'permission',
    help: 'can it come to hold this permission?',
    label: 'Get permission',
    takesAlternatives: true,
    part: 'target',
  },
  trust: {
    type: 'names',
    word: 'trust',
    value: 'actor',
    help: 'ask as though this actor never acts',
    label: 'Trusting',
    whatIf: 'never acted',
  },
  exclude: {
    type: 'names',
    word: 'exclude',
    value: 'name',
    help: 'what if this command or type were not there',
    label: 'Without',
    whatIf: 'were not there',
  },
  cutRules: {
    type: 'names',
    word: 'cut-rule',
    value: 'text',
    help: 'what if this rule or start fact were not there',
    label: 'Without the rule',
    whatIf: 'were taken out',
  },
  addRules: {
    type: 'names',
    word: 'add-rule',
    value: 'text',
    help: 'what if this rule or start fact were there too',
    label: 'With the rule',
    whatIf: 'were added',
  },
  assume: {
    type: 'names',
    word: 'assume',
    value: 'gap',
    help: 'take the gap of this id to be harmless, or those that begin so (release:*), or all',
    label: 'Assumed harmless',
    isSetting: true,
  },
} as const satisfies Fields
