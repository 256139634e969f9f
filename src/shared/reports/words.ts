import type { Question } from '../api/question'
import { questionQualifiers, questionTitle } from '../api/question-words'

const MOST_NAMED = 5

export function formatCount(count: number): string {
  // Loading the locale data takes a tenth of a short run.
  return Number.isInteger(count) && Math.abs(count) < 1000 ? `${count}` : count.toLocaleString('en')
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`
}

/** "a, b and c", or the first few and how many more. */
export function inWords(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED + 1
  const shown = rest > 1 ? [...names.slice(0, MOST_NAMED - 1), `${formatCount(rest)} more`] : names
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('')
}

/** As `inWords`, with "or" before the last. */
export function eitherInWords(names: readonly string[]): string {
  return inWords(names).replace(/ and (?!.* and )/, ' or ')
}

export function questionInFull(question: Question): string {
  return [questionTitle(question), ...questionQualifiers(question)].join(' · ')
}

export const VERDICT_WORDS = { safe: 'Safe', unsafe: 'Unsafe', unknown: 'Unknown' } as const

export const COMPARISON_OUTCOMES = {
  opened: { word: 'Opened', tone: 'unsafe' },
  unknown: { word: 'Unknown', tone: 'unknown' },
  closed: { word: 'Closed', tone: 'safe' },
  same: { word: 'Nothing new', tone: 'neutral' },
} as const

/** As one word of a POSIX shell. */
export function shellWord(word: string): string {
  return /^[\w./:,@+-][\w./:,@+=-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
}
