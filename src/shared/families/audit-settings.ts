// A project's audit settings say what the policy's files do not: how the real system is set up. They are kept as a
// question that has only the fields which a family marks with `isSetting`.

import type { Field, FieldName } from '../api/fields'
import { assuming, isAssumed } from '../api/gaps'
import type { Question } from '../api/question'
import { questionIdentity } from '../api/question-identity'
import { familyOf } from '.'
import type { PolicyKind } from './family'
import { familiesTaking, QUESTION_FIELDS } from './together'

export type Switches = Record<string, boolean>

export const SETTING_FIELDS = QUESTION_FIELDS.filter(([, { isSetting }]) => isSetting)

export function settingFields(kind: PolicyKind): [FieldName, Field][] {
  return SETTING_FIELDS.filter(([name]) => familiesTaking(name).includes(familyOf(kind)))
}

/** The part of a question that is settings of this family. A project's later revision may be of another. */
export function settingsIn(kind: PolicyKind, question: Question): Question {
  return Object.fromEntries(
    settingFields(kind).flatMap(([name]) => (question[name] === undefined ? [] : [[name, question[name]]])),
  )
}

/** The question with only those of its switches that pass the test. */
export function filterSwitches(question: Question, keeps: (name: string, field: FieldName) => boolean): Question {
  const fields = new Map(SETTING_FIELDS)
  const entries = (Object.entries(question) as [FieldName, unknown][]).flatMap(([field, value]) => {
    if (fields.get(field)?.type !== 'switches') return [[field, value]]
    const kept = Object.entries(value ?? {}).filter(([name]) => keeps(name, field))
    return kept.length > 0 ? [[field, Object.fromEntries(kept)]] : []
  })
  return Object.fromEntries(entries)
}

/** What the question says wins, switch by switch. Both of them assume gaps. */
export function withSettings(question: Question, settings: Question): Question {
  const switches = SETTING_FIELDS.flatMap(([name, { type }]) =>
    type === 'switches' && settings[name] && question[name]
      ? [[name, { ...(settings[name] as Switches), ...(question[name] as Switches) }]]
      : [],
  )
  return assuming({ ...settings, ...question, ...Object.fromEntries(switches) }, settings.assume)
}

/** Leaves out the switches that are set as on the real system, and so suppose nothing. */
export function beyondSettings(question: Question, settings: Question = {}): Question {
  return filterSwitches(
    question,
    (name, field) => (settings[field] as Switches | undefined)?.[name] !== (question[field] as Switches)[name],
  )
}

/** Whether the question says nothing that the settings do not. */
export function onlyRepeats(question: Question, settings: Question): boolean {
  const isSetting = (field: string): boolean => SETTING_FIELDS.some(([name]) => name === field)
  return (
    Object.keys(question).every(isSetting) &&
    (question.assume ?? []).every((id) => isAssumed({ id }, settings.assume)) &&
    questionIdentity(withSettings(question, settings)) === questionIdentity(settings)
  )
}

/** A hint that names a setting's flag, as the workbench puts it, and the values that it proposes. */
export function settingHint(text: string, kind: PolicyKind): { text: string; proposed: Question } | undefined {
  const proposed: Record<string, string> = {}
  let reworded = text
  for (const [name, { word, label }] of settingFields(kind)) {
    // A gap is assumed where it is listed, and not among the other settings.
    if (name === 'assume') continue
    const setting = `the audit setting “${label}”`
    reworded = reworded
      .replace(new RegExp(`without --${word} (\\S*[^\\s.])`, 'g'), (_, value: string) => {
        proposed[name] = value
        return `unless ${setting} is ${value}`
      })
      .replace(new RegExp(`^--${word}(?![\\w-])`), label)
      .replace(new RegExp(`--${word}(?![\\w-])`, 'g'), setting)
  }
  return reworded === text ? undefined : { text: reworded, proposed }
}
