import { fold, type NameSet } from './name-set'

const YES = new Set('x y yes true 1 ✓ ✔ ✔️ ☑ ✅ • ● ja wahr oui vrai sí si verdadero'.split(' '))
const NO = new Set('n no false 0 ☐ nein falsch non faux falso'.split(' '))
const NOTHING = /^([-–—]+|none|\(none\)|n\/a|∅|\{\s*\})?$/i
/** A formula's error, or a long number cut to a few digits. */
const MANGLED = /^(#(N\/A|REF!|NAME\?|VALUE!|DIV\/0!|NULL!|NUM!|#{2,})|\d[.,]\d+E\+\d+)$/

/** Whether a grid's cell says yes or no. Undefined where it says neither. */
export function markOf(cell: string): boolean | undefined {
  const word = fold(cell)
  if (YES.has(word)) return true
  return NO.has(word) || NOTHING.test(word) ? false : undefined
}

export function isMangled(cell: string): boolean {
  return MANGLED.test(cell)
}

/** Whether a cell that could hold a name says that there is none. */
export function isNothing(cell: string, set: NameSet): boolean {
  return cell === '' || (NOTHING.test(cell) && !set.knows(cell))
}

/** The names in a cell that may list several. A name that the model knows is never taken apart. */
export function listIn(cell: string, set: NameSet): string[] {
  if (isNothing(cell, set)) return []
  if (set.knows(cell) || isMangled(cell)) return [cell]
  // Most cells have no separator but spaces, and every way to read a table asks about each cell.
  if (set.isOpen && cell.trim() && !/[;|\n,/+&{[]/.test(cell)) return apart(cell.trim(), set, /\s/, 'every')
  const bare = /^\{.*\}$|^\[.*\]$/s.test(cell) ? cell.slice(1, -1) : cell
  return split(bare, /[;|\n]/)
    .flatMap((part) => apart(part, set, /,/, 'some'))
    .flatMap((part) => apart(part, set, /[/+&]/, set.isOpen ? 'every' : 'some'))
    .flatMap((part) => apart(part, set, /\s/, 'every'))
    .flatMap((part) => (set.isOpen ? part : apart(part, set, /-*/, 'every')))
}

function apart(text: string, set: NameSet, between: RegExp, known: 'some' | 'every'): string[] {
  if (!between.test(text) || set.knows(text)) return [text]
  const parts = split(text, between)
  return parts.length > 0 && parts[known]((part) => set.knows(part)) ? parts : [text]
}

function split(text: string, between: RegExp): string[] {
  return text.split(between).flatMap((part) => part.trim() || [])
}
