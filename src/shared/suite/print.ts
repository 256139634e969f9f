import { DEFAULT_OPTIONS } from '../api/question'
import type { SuiteQuestion } from '../api/saved-question'
import { writeValue } from './lines'
import { SETTINGS, type Values } from './settings'

const PREAMBLE = [
  '# Safety questions, each under the verdict that is expected: safe, unsafe or any.',
  '# Run them with: leakpath check --suite THIS_FILE [POLICY]',
]

function linesOf({ name, expected, question, options }: SuiteQuestion): string[] {
  const values: Values = { ...question, ...options }
  const defaults: Values = DEFAULT_OPTIONS
  const settings = (Object.keys(SETTINGS) as (keyof Values)[]).flatMap((field) => {
    const { word, write, isListing } = SETTINGS[field]
    const value = values[field]
    if (value === undefined || value === defaults[field]) return []
    if (isListing) return Array.from(String(value).split(/\r\n?|\n/), (line) => `| ${line}`.trimEnd())
    return write(value as never).map((text) => `${word} ${writeValue(text)}`)
  })
  return [
    '',
    `${question.only && expected === 'safe' ? 'only' : (expected ?? 'any')}: ${writeValue(name)}`,
    ...settings.map((line) => `  ${line}`),
  ]
}

export function printSuite({ policy, questions }: { policy: string[]; questions: readonly SuiteQuestion[] }): string {
  const files = policy.map((name) => `policy ${writeValue(name)}`)
  return `${[...PREAMBLE, ...files, ...questions.flatMap(linesOf)].join('\n')}\n`
}
