import { Cursor } from './cursor'
import { RULE_KINDS, type Symbols, TYPE_RULES } from './policy-db'

/** The least that one rule takes, where an entry holds three. */
export const OLD_RULE_BYTES = 10

const { allow, dontaudit, auditallow, type_transition, type_change, type_member } = RULE_KINDS
const KINDS_IN_ORDER = [allow, dontaudit, auditallow, type_transition, type_change, type_member]
const ENABLED = { old: 0x80000000, new: 0x8000 }

/** Before version 20, one entry holds several kinds of rule. This reads a list of them, and gives it in the later form. */
export function rewriteOldRules(cursor: Cursor, { types, classes }: Symbols): Cursor {
  const words = [0]
  for (let left = cursor.count(24); left > 0; left--) {
    const length = cursor.u32()
    const pair = cursor.value('type', types.size) | (cursor.value('type', types.size) << 16)
    const objectClass = cursor.value('class', classes.size)
    const stored = cursor.u32()
    const kinds = KINDS_IN_ORDER.filter((kind) => stored & kind)
    if (kinds.length === 0 || kinds.length > 3 || length !== 4 + kinds.length)
      cursor.fail('a rule has the wrong length')
    for (const kind of kinds) {
      const head = objectClass | ((kind | (stored & ENABLED.old ? ENABLED.new : 0)) << 16)
      words.push(pair, head, kind & TYPE_RULES ? cursor.value('type', types.size) : cursor.u32())
    }
  }
  words[0] = (words.length - 1) / 3
  const bytes = Buffer.alloc(words.length * 4)
  for (const [index, word] of words.entries()) bytes.writeInt32LE(word | 0, index * 4)
  return new Cursor('', bytes)
}
