import { type Command, InvalidArgumentError, Option } from 'commander'
import { alternativesIn, anyOf } from '../../../shared/api/alternatives'
import type { Field, FieldName } from '../../../shared/api/fields'
import { onOff } from '../../../shared/api/on-off'
import type { Question } from '../../../shared/api/question'
import { FAMILIES } from '../../../shared/families'
import { QUESTION_FIELDS } from '../../../shared/families/together'
import { readFiles } from '../../input/read-files'
import { decodeText } from '../../input/text'
import { repeated, wholeNumber } from './flags'

/** The parsed flags, among which are those of a question under commander's names for them. */
export type QuestionFlags = object

const SWITCH_VALUES = new Map(Object.entries({ on: true, true: true, 1: true, off: false, false: false, 0: false }))

function switchSetting(text: string, earlier: Record<string, boolean> = {}): Record<string, boolean> {
  const [, name, word = ''] = /^(.+)=(\w+)$/.exec(text) ?? []
  const value = SWITCH_VALUES.get(word.toLowerCase())
  if (name === undefined || value === undefined) throw new InvalidArgumentError('Write NAME=on or NAME=off.')
  if (Object.hasOwn(earlier, name) && earlier[name] !== value)
    throw new InvalidArgumentError(`${name} is set both on and off.`)
  return { ...earlier, [name]: value }
}

export function orElse(text: string, earlier?: string): string {
  return earlier === undefined ? text : anyOf([...alternativesIn(earlier), text])
}

function keyOf({ word }: Field): string {
  return word.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())
}

function optionOf(name: FieldName, field: Field): Option {
  const { type, word, value, help, part } = field
  const repeats = type !== 'name' && type !== 'choice' && type !== 'count'
  const more = field.takesAlternatives ? '; repeat for any of several' : repeats ? '; repeatable' : ''
  const option = new Option(`--${word} <${value}>`, `${help}${more}`)
  if (field.type === 'choice') option.choices(Object.keys(field.choices))
  else if (type === 'count') option.argParser(wholeNumber(0, 1_000_000))
  else if (type === 'switches') option.argParser(switchSetting)
  else if (field.takesAlternatives) option.argParser(orElse)
  else if (repeats) option.argParser(repeated)
  const rivals = QUESTION_FIELDS.filter(([, other]) => part && other.part === part && other !== field)
  const owner = FAMILIES.find(({ fields = {} }) => name in fields)
  return option.conflicts(rivals.map(([, other]) => keyOf(other))).helpGroup(`${owner?.words.name ?? 'The question'}:`)
}

export function addQuestionFlags(command: Command): void {
  for (const [name, field] of QUESTION_FIELDS) command.addOption(optionOf(name, field))
}

/** For a command that has no target. `backwards` takes the place of a start. */
export function addStartFlags(command: Command, backwards: Option): void {
  const starts = QUESTION_FIELDS.filter(([, { part }]) => part === 'start').map(([, field]) => keyOf(field))
  command.addOption(backwards.conflicts(starts).helpGroup('The question:'))
  for (const [name, field] of QUESTION_FIELDS)
    if (field.part !== 'target' && name !== 'only') command.addOption(optionOf(name, field))
}

/** The flags that narrow any question, and these that give its start or target, with their help here. */
export function addConditionFlags(command: Command, ends: { [Name in FieldName]?: string }): void {
  for (const [name, { part, ...field }] of QUESTION_FIELDS) {
    if (!part || name in ends) command.addOption(optionOf(name, { ...field, help: ends[name] ?? field.help }))
  }
}

/** The flags that ask the question. A listing cannot be given so. */
export function flagsOf(question: Question): string[] {
  const fields = new Map(QUESTION_FIELDS)
  return Object.entries(question).flatMap(([name, value]: [string, Question[FieldName]]) => {
    if (value === undefined) return []
    const flag = `--${fields.get(name as FieldName)?.word}`
    const texts =
      typeof value !== 'object'
        ? [String(value)]
        : Array.isArray(value)
          ? value
          : Object.entries(value).map(([key, on]) => `${key}=${onOff(on)}`)
    return texts.flatMap((text) => [flag, text])
  })
}

/** Only what the flags say: the policy fills in the defaults. */
export function questionOf(flags: QuestionFlags): Question {
  const fields = QUESTION_FIELDS.flatMap(([name, field]) => {
    const value = (flags as Record<string, unknown>)[keyOf(field)]
    if (value === undefined) return []
    return [
      [
        name,
        field.type === 'listing'
          ? readFiles(value as string[])
              .map(decodeText)
              .join('\n')
          : value,
      ],
    ]
  })
  return Object.fromEntries(fields)
}
