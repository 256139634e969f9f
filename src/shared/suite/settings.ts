import type { Field } from '../api/fields'
import { InputError } from '../api/input-error'
import { MAX_MEMORY_MB, MAX_SEED, MAX_TIMEOUT_SECONDS } from '../api/limits'
import { onOff } from '../api/on-off'
import type { Question, RunOptions } from '../api/question'
import { QUESTION_FIELDS } from '../families/together'

export type Values = Question & Partial<RunOptions>

export interface Setting {
  /** As the flag of `leakpath check`, without its dashes. */
  word: string
  /** Each line adds to the value. Any other setting may be given once. */
  repeats?: true
  part?: Field['part']
  /** Its value is the text of the file that it names, or of lines that start with `|`. */
  isListing?: true
  /** Throws an `InputError` that says what was wanted. */
  read(text: string): unknown
  /** The text of each line that gives the value. */
  write(value: never): string[]
}

const SWITCHES = new Map(Object.entries({ on: true, true: true, yes: true, off: false, false: false, no: false }))

function refuse(wanted: string): never {
  throw new InputError(wanted)
}

function name(word: string): Setting {
  return { word, read: (text) => text || refuse(`\`${word}\` needs a value`), write: (value: string) => [value] }
}

function names(word: string): Setting {
  return { word, repeats: true, read: (text) => [name(word).read(text)], write: (values: string[]) => values }
}

function choice(word: string, ...choices: string[]): Setting {
  const read = (text: string) => choices.find((each) => each === text.toLowerCase())
  const listed = `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`
  return { ...name(word), read: (text) => read(text) ?? refuse(`\`${word}\` is ${listed}`) }
}

function number(word: string, wanted: string, fits: (value: number) => boolean): Setting {
  return {
    word,
    read: (text) => (text && fits(Number(text)) ? Number(text) : refuse(`\`${word}\` is ${wanted}`)),
    write: (value: number) => [String(value)],
  }
}

function upTo(most: number): (value: number) => boolean {
  return (value) => value > 0 && value <= most
}

function switches(word: string): Setting {
  return {
    word,
    repeats: true,
    read(text) {
      const [, key = '', value = ''] = /^([^\s=]+)(?:\s*=\s*|\s+)(\w+)$/.exec(text) ?? []
      const wanted = `write \`${word} NAME=on\` or \`${word} NAME=off\``
      return { [key]: SWITCHES.get(value.toLowerCase()) ?? refuse(wanted) }
    },
    write: (values: Record<string, boolean>) => Object.entries(values).map(([key, on]) => `${key}=${onOff(on)}`),
  }
}

function settingOf(field: Field): Setting {
  const { word, part } = field
  if (field.type === 'choice') return choice(word, ...Object.keys(field.choices))
  if (field.type === 'count') return number(word, 'a whole number', (n) => Number.isSafeInteger(n) && n >= 0)
  if (field.type === 'listing') return { ...name(word), part, repeats: true, isListing: true }
  return { ...{ name, names, switches }[field.type](word), part }
}

const OPTIONS: Record<keyof RunOptions, Setting> = {
  strategy: choice('strategy', 'auto', 'depsearch'),
  shortest: {
    word: 'shortest',
    read: (text) => SWITCHES.get(text.toLowerCase() || 'on') ?? refuse('write `shortest` or `shortest off`'),
    write: (on: boolean) => [onOff(on)],
  },
  seed: number('seed', `a whole number up to ${MAX_SEED}`, (n) => Number.isInteger(n) && n >= 0 && n <= MAX_SEED),
  timeoutSeconds: number('timeout', `a number of seconds up to ${MAX_TIMEOUT_SECONDS}`, upTo(MAX_TIMEOUT_SECONDS)),
  maxMemoryMb: number('max-memory', `a number of megabytes up to ${MAX_MEMORY_MB}`, upTo(MAX_MEMORY_MB)),
}

/** Every field of a question and its options, in the order in which they are written: a listing is long, and goes last. */
export const SETTINGS = Object.fromEntries(
  [...QUESTION_FIELDS.map(([key, field]) => [key, settingOf(field)] as const), ...Object.entries(OPTIONS)].sort(
    ([, a], [, b]) => Number(a.isListing ?? false) - Number(b.isListing ?? false),
  ),
) as Record<keyof Values, Setting>

/** The value after one more line of a setting that repeats. */
export function extended(earlier: unknown, added: unknown): unknown {
  if (earlier === undefined) return added
  if (typeof earlier === 'string') return `${earlier}\n${added}`
  return Array.isArray(earlier) ? earlier.concat(added) : { ...earlier, ...(added as object) }
}
