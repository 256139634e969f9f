// Reads CIL's `deny`, which compilers know only from SELinux userspace 3.6. The policy is compiled without its effect, and
// the denials are then made in memory. One that is written out at the top level is read here. For any other, which may
// be in a block, a macro or an optional, the compiler works out the names: it is compiled once more, as `auditallow`.

import { InputError } from '../../../../shared/api/input-error'
import { positionOf, type Source } from '../../../../shared/language/span'
import { nameOf, type ObjectClass, type PolicyDb, RULE_KINDS } from '../binary/policy-db'
import { type Denial, groupOf, RELATIVE_TARGETS } from '../cuts/denials'
import type { Group } from '../cuts/memberships'
import { findPermission, findSymbol } from '../rules/lookup'
import { type Item, itemsOf, type List, parseLists } from '../source-text/lists'

/** Where the statements of each container begin. */
const BODIES = new Map([
  ['block', 2],
  ['in', 2],
  ['optional', 2],
  ['macro', 3],
  ['tunableif', 2],
  ['booleanif', 2],
  ['true', 1],
  ['false', 1],
])

function statementsIn(items: readonly Item[], keyword: string): List[] {
  return items.flatMap((item) => {
    const [head] = itemsOf(item)
    if (head === keyword) return item as List
    const body = BODIES.get(head as string)
    return body === undefined ? [] : statementsIn(itemsOf(item).slice(body), keyword)
  })
}

function placeOf(list: List): string {
  return `${list.source.name}:${positionOf(list).line}`
}

/** The sources with each of these statements rewritten. Lines keep their numbers. */
function rewritten(sources: readonly Source[], changes: ReadonlyMap<List, (text: string) => string>): Source[] {
  return sources.map((source) => {
    const own = [...changes].filter(([list]) => list.source === source).sort(([a], [b]) => a.start - b.start)
    const pieces = own.map(
      ([{ start, end }, change], at) =>
        source.text.slice(own[at - 1]?.[0].end ?? 0, start) + change(source.text.slice(start, end)),
    )
    return { name: source.name, text: pieces.join('') + source.text.slice(own.at(-1)?.[0].end ?? 0) }
  })
}

function renaming(keyword: string): (text: string) => string {
  return (text) => text.replace(/;.*/g, '').replace(/\w+/, keyword)
}

/** It keeps the statement's names in use, and so its optional block in or out, and has no effect. */
function asNeverallow(text: string): string {
  return renaming('neverallow')(text).replace(/^(\(\s*\w+\s+\S+\s+)(notself|other)(?=[\s(])/, '$1self')
}

function permissionsIn(objectClass: ObjectClass, item: Item): number {
  if (typeof item === 'string') return findPermission(objectClass, item)
  const all = [...objectClass.permissions.values()].reduce((bits, bit) => bits | bit, 0)
  const [head, ...rest] = item.items
  const operands = (): number[] => rest.map((each) => permissionsIn(objectClass, each))
  if (head === 'all' && rest.length === 0) return all
  if (head === 'not' && rest.length === 1) return all & ~(operands()[0] as number)
  if (head === 'and' && rest.length === 2) return operands().reduce((a, b) => a & b)
  if (head === 'xor' && rest.length === 2) return operands().reduce((a, b) => a ^ b)
  if (head === 'or' && rest.length === 2) return operands().reduce((a, b) => a | b)
  return item.items.reduce((bits: number, each) => bits | permissionsIn(objectClass, each), 0)
}

function writtenOut(db: PolicyDb, { items: [, source, target, access, ...more] }: List): Denial {
  const [className, permissions, ...others] = itemsOf(access)
  const isSound = typeof permissions === 'object' && permissions.items.length > 0 && more.length + others.length === 0
  if (typeof source !== 'string' || typeof target !== 'string' || typeof className !== 'string' || !isSound)
    throw new InputError('Write it as (deny SOURCE TARGET (CLASS (PERMISSION …))).')
  const global = (name: string): string => name.replace(/^\./, '')
  const group = (name: string): Group => groupOf(db, findSymbol(db.types, 'type or attribute', global(name)).value)
  const objectClass = findSymbol(db.classes, 'class', global(className))
  const relative = RELATIVE_TARGETS.find((word) => word === target && !db.types.byName.has(word))
  return {
    sources: group(source),
    targets: relative ?? group(target),
    objectClass: objectClass.value,
    bits: permissionsIn(objectClass, permissions),
  }
}

/** The `auditallow` rules of `marked` as denials of `db`, which is the same policy with other numbers. */
function markedIn(marked: PolicyDb, db: PolicyDb): Denial[] {
  const { count, kind, source, target, objectClass, data } = marked.rules
  const group = (key: number): Group => {
    const { name, types } = groupOf(marked, key)
    return { name, types: types.flatMap((type) => db.types.byName.get(nameOf(marked.types, type))?.value ?? []) }
  }
  return Array.from({ length: count }, (_, rule) => rule)
    .filter((rule) => kind[rule] === RULE_KINDS.auditallow)
    .map((rule) => ({
      sources: group(source[rule] as number),
      targets: group(target[rule] as number),
      objectClass: objectClass[rule] as number,
      bits: data[rule] as number,
    }))
}

function auditsIn(source: Source): List[] {
  return source.text.includes('auditallow') ? statementsIn(parseLists(source), 'auditallow') : []
}

/** For CIL that is compiled beside the statements, whose own `auditallow` rules would pass for denials. */
export function withoutAuditing(source: Source): Source {
  return rewritten([source], new Map(auditsIn(source).map((list) => [list, renaming('dontaudit')])))[0] as Source
}

/** The `deny` statements of some CIL files. */
export class DenyStatements {
  private readonly all: readonly List[]
  private readonly topLevel: ReadonlySet<Item>

  constructor(private readonly sources: readonly Source[]) {
    const parsed = sources.filter(({ text }) => /\(\s*deny\s/.test(text)).flatMap(parseLists)
    this.all = statementsIn(parsed, 'deny')
    this.topLevel = new Set(parsed)
    const [guarded] = statementsIn(
      statementsIn(parsed, 'booleanif').flatMap(({ items }) => items),
      'deny',
    )
    if (guarded) throw new InputError(`${placeOf(guarded)}: CIL allows no deny under a boolean.`)
  }

  /** The sources without those at the top level, for a policy that is not compiled anew. */
  erased(): Source[] {
    const blank = (text: string): string => text.replace(/[^\n]/g, '')
    return rewritten(
      this.sources,
      new Map(this.all.filter((list) => this.topLevel.has(list)).map((list) => [list, blank])),
    )
  }

  /** The sources as any compiler takes them. */
  disarmed(): Source[] {
    return rewritten(this.sources, new Map(this.all.map((list) => [list, asNeverallow])))
  }

  /** `compile` builds the same policy as `db` from other versions of the sources. Without it, each statement has to be written out. */
  denials(db: PolicyDb, compile?: (sources: Source[]) => PolicyDb): Denial[] {
    const left = new Set<List>()
    const direct = this.all.flatMap((list) => {
      try {
        if (this.topLevel.has(list)) return writtenOut(db, list)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        if (!compile) throw new InputError(`${placeOf(list)}: ${error.message}`)
      }
      const target = list.items[2] as string
      if (['notself', 'other'].includes(target) && !db.types.byName.has(target))
        throw new InputError(
          `${placeOf(list)}: a deny on ${target} is read only at the top level of a file, with its class and permissions written out.`,
        )
      left.add(list)
      return []
    })
    if (left.size === 0 || !compile) return direct
    const changes = new Map(this.all.map((list) => [list, left.has(list) ? renaming('auditallow') : asNeverallow]))
    for (const list of this.sources.flatMap(auditsIn)) changes.set(list, renaming('dontaudit'))
    return [...direct, ...markedIn(compile(rewritten(this.sources, changes)), db)]
  }
}
