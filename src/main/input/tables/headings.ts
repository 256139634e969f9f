import { fold } from './name-set'
import type { Slot } from './target'

/** What exports call the usual kinds of set, each after the one-letter names that models give it. */
const SYNONYMS = [
  'u s user subject username userid uid login logon account samaccountname principal employee person member staff identity name who email benutzer benutzername mitarbeiter utilisateur usuario',
  'r role rolename group memberof profile entitlement position job rolle gruppe rôle groupe rol',
  'o object resource file document folder path asset target objekt datei objet ressource fichier objeto',
  'r p right permission privilege access action operation mode perm recht berechtigung droit permiso',
].map((line) => line.split(' '))

export const NAMED = { exactly: 1, bySynonym: 0.8, loosely: 0.5 } as const

/** Each heading is tried under many plans. */
const judged = new WeakMap<Slot, Map<string, number>>()

function wordsOf(text: string): string[] {
  const spaced = text.replace(/\(s\)/gi, '').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
  return fold(spaced).match(/\p{L}+/gu) ?? []
}

/** A heading without its number, so that `Role 1` and `Role 2` are the same. */
export function stemOf(heading: string): string {
  return wordsOf(heading).join('')
}

function isFormOf(word: string, noun: string): boolean {
  return word === noun || (noun.length > 1 && ['s', 'es', 'e', 'n', 'en'].some((end) => word === noun + end))
}

/** One of `NAMED`, or 0 where the heading does not speak of the slot. */
export function naming(heading: string, slot: Slot): number {
  const known = judged.get(slot) ?? new Map<string, number>()
  judged.set(slot, known)
  if (!known.has(heading)) known.set(heading, judge(heading, slot))
  return known.get(heading) as number
}

function judge(heading: string, { label, set }: Slot): number {
  const [words, stem] = [wordsOf(heading), stemOf(heading)]
  const own = [stemOf(label), stemOf(set.name)].filter(Boolean)
  const isOwn = (word: string): boolean => own.some((noun) => isFormOf(word, noun) || isFormOf(noun, word))
  const synonyms = SYNONYMS.filter((group) => group.some(isOwn)).flatMap((group) => group.filter((w) => w.length > 1))
  const isSynonym = (word: string): boolean => synonyms.some((noun) => isFormOf(word, noun))
  // `user7` may as well be a user.
  if (!/\d/.test(heading)) {
    if (isOwn(stem)) return NAMED.exactly
    if (isSynonym(stem)) return NAMED.bySynonym
  }
  return words.some((word) => word.length > 1 && (isOwn(word) || isSynonym(word))) ? NAMED.loosely : 0
}

/** Whether a file's name or a title has the component's name among its words. */
export function mentions(text: string, component: string): boolean {
  const name = stemOf(component)
  return [...wordsOf(text), ...fold(text).split(/\P{L}+/u)].some((word) => name !== '' && isFormOf(word, name))
}
