import type { Fields } from '../../api/fields'
import { onOff } from '../../api/on-off'
import type { Question } from '../../api/question'

declare module '../../api/question' {
  interface Question {
    semantics?: 'control' | 'kernel' | 'types'
    /** Under `control`. */
    maxExploits?: number
    /** Under `control`: further types of programs that run whatever they are given. */
    interpreters?: string[]
    booleans?: 'default' | 'any'
    bools?: Record<string, boolean>
    /** The output of `ps -eZ` and `ls -Z`, as the start state in place of `from`. */
    snapshot?: string
  }
}

export const FIELDS = {
  semantics: {
    type: 'choice',
    choices: { control: 'The attacker’s code', kernel: 'As the kernel would', types: 'Types only' },
    word: 'semantics',
    value: 'which',
    help: "where an attacker's code can run, what the kernel lets a process become (default), or types alone, as sedta",
    label: 'Semantics',
  },
  maxExploits: {
    type: 'count',
    word: 'max-exploits',
    value: 'n',
    help: 'under control: at most this many flaws in programs',
    label: 'Exploits at most',
  },
  interpreters: {
    type: 'names',
    word: 'interpreter',
    value: 'type',
    help: 'under control: programs of this type run any code, as a shell does',
    label: 'Further interpreters',
  },
  booleans: {
    type: 'choice',
    choices: { default: 'Stored values', any: 'Any values' },
    word: 'booleans',
    value: 'which',
    help: 'their stored values (default), or any values',
    label: 'Booleans',
  },
  bools: {
    type: 'switches',
    word: 'bool',
    value: 'name=on|off',
    help: 'set one boolean',
    label: 'Booleans set',
    whatIf: 'were',
    isSetting: true,
  },
  snapshot: {
    type: 'listing',
    word: 'snapshot',
    value: 'file',
    help: 'start from the output of ps -eZ and ls -Z',
    label: 'Snapshot',
    part: 'start',
  },
} as const satisfies Fields

export function withoutDefaults({ semantics, booleans, ...rest }: Question): Question {
  return {
    ...rest,
    semantics: semantics === 'kernel' ? undefined : semantics,
    booleans: semantics === 'types' || booleans === 'default' ? undefined : booleans,
  }
}

export function qualifiers({ semantics, maxExploits, interpreters = [], booleans, bools = {} }: Question): string[] {
  return [
    ...(semantics === 'types' ? ['types only'] : []),
    ...(semantics === 'control' ? ['attacker’s code'] : []),
    ...(maxExploits === undefined
      ? []
      : [maxExploits === 0 ? 'no exploit' : `at most ${maxExploits} exploit${maxExploits === 1 ? '' : 's'}`]),
    ...interpreters.map((name) => `${name} as an interpreter`),
    ...(booleans === 'any' ? ['any booleans'] : []),
    ...Object.entries(bools).map(([name, value]) => `${name} ${onOff(value)}`),
  ]
}
