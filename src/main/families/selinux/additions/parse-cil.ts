import type { Source } from '../../../../shared/language/span'
import { type Item, itemsOf, parseLists } from '../source-text/lists'
import type { Edit, PlacedEdit } from './edit'

const IDLE = /^(auditallowx?|dontauditx?|neverallowx?|allowx|filecon|typechange|typemember)$/
const OPERATORS = ['all', 'and', 'or', 'xor', 'not']

function wordsOf(items: readonly Item[]): string[] | undefined {
  const words = items.filter((item) => typeof item === 'string')
  const isPlain = (word: string): boolean => /^\.?[\w-][\w.-]*$/.test(word) && !OPERATORS.includes(word)
  return words.length === items.length && words.every(isPlain)
    ? words.map((word) => word.replace(/^\./, ''))
    : undefined
}

function editsOf([head, ...rest]: readonly Item[]): Edit[] | undefined {
  if (typeof head !== 'string') return undefined
  if (IDLE.test(head)) return [{ kind: 'idle', keyword: head }]
  if (head.endsWith('attributeset') && rest[0] === 'cil_gen_require') return []
  if (head === 'allow' && rest.length === 3) {
    const [objectClass, granted, ...more] = itemsOf(rest[2])
    const [source, target, name] = wordsOf([...rest.slice(0, 2), objectClass ?? '']) ?? []
    const permissions = wordsOf(itemsOf(granted))
    if (!source || !target || !name || !permissions?.length || more.length > 0) return undefined
    return [{ kind: 'allow', sources: [source], targets: [target], classes: [name], permissions }]
  }
  const [first, target, name, result, ...more] = wordsOf(rest) ?? []
  if (head === 'typepermissive' && first && !target) return [{ kind: 'permissive', names: [first] }]
  if (head !== 'typetransition' || !first || !target || !name || !result || more.length > 0) return undefined
  return [{ kind: 'type_transition', sources: [first], targets: [target], classes: [name], result }]
}

/** Undefined for CIL with more than plain rules, which needs the compiler. */
export function parsePlainCil(source: Source): PlacedEdit[] | undefined {
  const all: PlacedEdit[] = []
  let [line, at] = [1, 0]
  for (const item of parseLists(source)) {
    const edits = editsOf(itemsOf(item))
    if (!edits || typeof item === 'string') return undefined
    line += source.text.slice(at, item.start).split('\n').length - 1
    at = item.start
    all.push(...edits.map((edit) => ({ ...edit, place: `${source.name}:${line}` })))
  }
  return all
}
