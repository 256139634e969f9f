import type { Topic } from '../../shared/api/history'
import { questionText } from '../../shared/api/question-words'
import type { Choice } from '../ui/fields'

export function topicChoices(topics: readonly Topic[]): Choice<string>[] {
  return topics.map(({ key, saved, question }) => ({ value: key, label: saved?.name ?? questionText(question) }))
}
