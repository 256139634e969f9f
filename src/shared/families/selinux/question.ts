import type { Fields } from '../../api/fields'
import { onOff } from '../../api/on-off'
import type { Question } from '../../api/question'

declare module '../../api/question' {
  interface Question {
    semantics?: 'kernel' | 'types'
    booleans?: 'default' | 'any'
    bools?: Record<string, boolean>
    /** The output of `ps -eZ` and `ls -Z`, as the start state in place of `from`. */
    snapshot?: string
  }
}

export const FIELDS = {
  semantics: {
    type: 'choice',
    choices: { kernel: 'As the kernel would', types: 'Types only' },
    word: 'semantics',
    value: 'which',
    help: 'what the kernel allows (default), or types alone, as sedta',
    label: 'Semantics',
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

export function qualifiers({ semantics, booleans, bools = {} }: Question): string[] {
  return [
    ...(semantics === 'types' ? ['types only'] : []),
    ...(booleans === 'any' ? ['any booleans'] : []),
    ...Object.entries(bools).map(([name, value]) => `${name} ${onOff(value)}`),
  ]
}
