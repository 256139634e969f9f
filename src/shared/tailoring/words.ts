import type { Category } from '../model/model'

export const CATEGORY_WORDS: Record<Category, { name: string; meaning: string }> = {
  ES: { name: 'Entity set', meaning: 'The things that act or are acted on: users, processes, files.' },
  LS: { name: 'Label set', meaning: 'The values that can be attached to an entity: roles, types, levels.' },
  LA: { name: 'Label assignment', meaning: 'Which entity carries which label.' },
  RR: { name: 'Relabeling rule', meaning: 'Which changes of label are allowed.' },
  AR: { name: 'Access rule', meaning: 'What is permitted, and the rights that this is put in.' },
  MC: { name: 'Model constraint', meaning: 'What must hold in every state, such as roles that exclude each other.' },
}

export function code(text: string): string {
  return `\`${text}\``
}

export function withoutBackticks(sentence: string): string {
  return sentence.replace(/`([^`]+)`/g, '$1')
}

/** `a, b and c`, or `a, b, c and 7 more`. */
export function inWords(items: readonly string[], most = 3): string {
  const rest = items.length - most
  const shown = rest > 1 ? [...items.slice(0, most), `${rest.toLocaleString('en')} more`] : items
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : (shown[0] ?? '')
}

export function namesOf(named: Iterable<{ readonly name: string }>): string {
  return inWords([...new Set(named)].map(({ name }) => code(name)))
}

/** The names as the subject of a verb, which is given in its plural form. */
export function subjectOf(named: Iterable<{ readonly name: string }>, verb: string): string {
  const distinct = new Set(named)
  return `${namesOf(distinct)} ${verb}${distinct.size === 1 ? 's' : ''}`
}

/** The variable for a member of a set, as `t` for `Type`. */
export function letterOf(set: string): string {
  return /\p{L}/u.exec(set.toLowerCase())?.[0] ?? 'x'
}
