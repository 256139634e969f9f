import type { Source, Span } from '../../../../shared/language/span'
import { type Item, itemsOf, type List, parseLists } from './lists'
import { ANY, addMembers, type Written } from './statement'

interface Scope {
  /** The enclosing blocks, as a prefix: `outer.inner.`. */
  readonly prefix: string
  readonly args: ReadonlyMap<string, Item>
  readonly isGuarded: boolean
  /** The call or inheritance through which the statements came here. */
  readonly origin?: Span
  readonly depth: number
}

const KEYWORDS = new Map([
  ['allow', 'allow'],
  ['roleallow', 'allow'],
  ['typetransition', 'type_transition'],
  ['roletransition', 'role_transition'],
  ['rangetransition', 'range_transition'],
  ['typepermissive', 'permissive'],
  ['boolean', 'bool'],
])
const OPERATORS = new Set(['all', 'and', 'or', 'xor', 'not'])
const DEEPEST = 32

function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1)
}

/** Lists the rules of CIL files, with macros called and blocks inherited. It only has to find lines: secilc judges the text. */
export function readCil(sources: readonly Source[], written: Written): void {
  const top = sources.flatMap(parseLists)
  const reusable = new Map<string, List>()
  const gather = (items: readonly Item[]): void => {
    for (const item of items) {
      const [head, name] = itemsOf(item)
      if (head === 'macro' || head === 'block') reusable.set(`${head} ${name}`, item as List)
      if (head === 'block' || head === 'optional' || head === 'in') gather(itemsOf(item))
    }
  }
  gather(top)

  /** A name inside a block may be the block's own or an outer one, so it stands for both. */
  const names = (item: Item | undefined, scope: Scope): string[] => {
    if (item === undefined) return []
    if (typeof item !== 'string') return expression(item.items, scope)
    const given = scope.args.get(item)
    if (given !== undefined) return names(given, { ...scope, args: new Map() })
    const parts = scope.prefix.split('.')
    return item.startsWith('.') ? [item.slice(1)] : parts.map((_, at) => [...parts.slice(0, at), item].join('.'))
  }
  const expression = ([head, ...rest]: readonly Item[], scope: Scope): string[] => {
    if (head === 'all') return [ANY]
    if (head === 'not') return []
    const isOperator = typeof head === 'string' && OPERATORS.has(head)
    return (isOperator ? rest : [head, ...rest]).flatMap((item) => names(item, scope))
  }
  const substituted = (item: Item, scope: Scope): Item =>
    typeof item === 'string'
      ? (scope.args.get(item) ?? item)
      : { ...item, items: item.items.map((each) => substituted(each, scope)) }

  const fieldsOf = (head: string, rest: readonly Item[], scope: Scope): string[][] => {
    const each = (items: readonly (Item | undefined)[]) => items.map((item) => names(item, scope))
    if (head === 'boolean') return each(rest.slice(0, 1))
    if (head === 'rangetransition') return each(rest.slice(0, 3))
    if (head !== 'allow') return each(rest)
    const [objectClass, permissions] = itemsOf(rest[2] && substituted(rest[2], scope))
    // A named set of permissions is not looked into.
    if (objectClass === undefined) return [...each(rest.slice(0, 2)), [ANY], [ANY]]
    const [from = [], to = [], classes = [], granted = []] = each([rest[0], rest[1], objectClass, permissions])
    return [from, to, classes, granted.length > 0 ? granted : [ANY]]
  }

  const walk = (items: readonly Item[], scope: Scope): void => {
    if (scope.depth > DEEPEST) return
    for (const list of items) {
      if (typeof list === 'string') continue
      const [head, first, ...others] = list.items
      if (typeof head !== 'string' || first === undefined) continue
      const origin = scope.origin ?? list
      const keyword = KEYWORDS.get(head)
      if (keyword) {
        const fields = fieldsOf(head, [first, ...others], scope)
        written.statements.push({ keyword, fields, isGuarded: scope.isGuarded, span: origin })
      } else if (head === 'typeattributeset' || head === 'typealiasactual' || head === 'roleattributeset') {
        for (const name of names(first, scope)) addMembers(written, name, names(others[0], scope))
      } else if (head === 'call') {
        const [, , parameters, ...body] = reusable.get(`macro ${lastPart(`${first}`)}`)?.items ?? []
        const given = itemsOf(others[0]).map((item) => substituted(item, scope))
        const args = new Map(itemsOf(parameters).map((each, at) => [`${itemsOf(each)[1]}`, given[at] ?? ''] as const))
        walk(body, { ...scope, args, origin, depth: scope.depth + 1 })
      } else if (head === 'blockinherit') {
        const body = reusable.get(`block ${lastPart(`${first}`)}`)?.items ?? []
        walk(body.filter(isNoAbstractMark), { ...scope, origin, depth: scope.depth + 1 })
      } else if (head === 'block' || head === 'in') {
        if (others.every(isNoAbstractMark)) walk(others, { ...scope, prefix: `${scope.prefix}${first}.` })
      } else if (head === 'booleanif') walk(others, { ...scope, isGuarded: true })
      else if (['optional', 'tunableif', 'true', 'false'].includes(head)) walk(list.items, scope)
    }
  }
  walk(top, { prefix: '', args: new Map(), isGuarded: false, depth: 0 })
}

function isNoAbstractMark(item: Item): boolean {
  return itemsOf(item)[0] !== 'blockabstract'
}
