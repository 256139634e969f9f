import type { Question } from '../../../../shared/api/question'

/** The question with one boolean set, or no longer set. */
export function withBoolean(question: Question, name: string, value: boolean | undefined): Question {
  const others = Object.entries(question.bools ?? {}).filter(([other]) => other !== name)
  const values = value === undefined ? others : [...others, [name, value]]
  return { ...question, bools: values.length > 0 ? Object.fromEntries(values) : undefined }
}
