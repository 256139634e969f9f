// Reads CIL's `deny`, which compilers know only from SELinux userspace 3.6. The policy is compiled without its effect, and
// the denials are then made in memory. One that is written out at the top level is read here. For any other, which may
// be in a block, a macro or an optional, the compiler works out the names: it is compiled once more, as `auditallow`.

import { InputError } from '../../../../shared/api/input-error'
import { positionOf, type Source } from '../../../../shared/language/span'
import { groupBy } from '../../collections'
import { nameOf, type ObjectClass, type PolicyDb, RULE_KINDS } from '../binary/policy-db'
import { type Denial, groupOf, RELATIVE_TARGETS, withDenials } from '../cuts/denials'
import type { Group } from '../cuts/memberships'
import { findPermission, findSymbol } from '../rules/lookup'
import { type Item, itemsOf, type List, parseLists } from '../source-text/lists'

/** Of a statement's target. The statements of each form take a compilation of their own, to be told apart. */
type Form = 'named' | 'notself' | 'other'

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

/** Most sources have neither keyword, and are not parsed. */
function topLevelOf(source: Source, keyword: 'deny' | 'auditallow'): Item[] {
  return new RegExp(String.raw`\(\s*${keyword}\s`).test(source.text) ? parseLists(source) : []
}

function allIn(source: Source, keyword: 'deny' | 'auditallow'): List[] {
  return statementsIn(topLevelOf(source, keyword), keyword)
}

function placeOf(list: List): string {
  return `${list.source.name}:${positionOf(list).line}`
}

/** The source with each of these statements rewritten. Lines keep their numbers. */
function rewritten(source: Source, changes: readonly (readonly [List, (text: string) => string])[]): Source {
  const sorted = changes.toSorted(([a], [b]) => a.start - b.start)
  const pieces = sorted.map(
    ([{ start, end }, change], at) =>
      source.text.slice(sorted[at - 1]?.[0].end ?? 0, start) + change(source.text.slice(start, end)),
  )
  return { name: source.name, text: pieces.join('') + source.text.slice(sorted.at(-1)?.[0].end ?? 0) }
}

function renaming(keyword: string): (text: string) => string {
  return (text) => text.replace(/;.*/g, '').replace(/\w+/, keyword)
}

/** Older compilers know neither `notself` nor `other`. In their place go the sources themselves. */
function withKnownTarget(text: string): string {
  return text.replace(/^(\(\s*\w+\s+(\S+)\s+)(notself|other)(?=[\s(])/, (_, start, source, target) =>
    target === 'other' ? `${start}${source}` : `${start}self`,
  )
}

/** It keeps the statement's names in use, and so its optional block in or out, and has no effect. */
function asNeverallow(text: string): string {
  return withKnownTarget(renaming('neverallow')(text))
}

function asAuditallow(text: string): string {
  return withKnownTarget(renaming('auditallow')(text))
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
  const relative = RELATIVE_TARGETS.find((word) => word === target)
  return {
    sources: group(source),
    targets: relative ?? group(target),
    objectClass: objectClass.value,
    bits: permissionsIn(objectClass, permissions),
  }
}

/** The `auditallow` rules of `marked` as denials of `db`, which is the same policy with other numbers. */
function markedIn(marked: PolicyDb, db: PolicyDb, form: Form): Denial[] {
  const { count, kind, source, target, objectClass, data } = marked.rules
  const group = (key = 0): Group => {
    const { name, types } = groupOf(marked, key)
    return { name, types: types.flatMap((type) => db.types.byName.get(nameOf(marked.types, type))?.value ?? []) }
  }
  return Array.from({ length: count }, (_, rule) => rule)
    .filter((rule) => kind[rule] === RULE_KINDS.auditallow)
    .map((rule) => ({
      sources: group(source[rule]),
      targets: form !== 'named' && source[rule] === target[rule] ? form : group(target[rule]),
      objectClass: objectClass[rule] as number,
      bits: data[rule] as number,
    }))
}

function formOf({ items: [, , target] }: List): Form {
  return target === 'notself' || target === 'other' ? target : 'named'
}

/** One way of rewriting all the sources of a policy. */
export interface Version {
  readonly name: string
  of(source: Source): Source
}

/** The sources as any compiler takes them. */
export const DISARMED: Version = {
  name: 'whole',
  of: (source) =>
    rewritten(
      source,
      allIn(source, 'deny').map((list) => [list, asNeverallow]),
    ),
}

/** With these statements as the policy's only `auditallow` rules. */
function marking(form: Form, lists: readonly List[]): Version {
  const isMarked = ({ source, start }: List): boolean =>
    lists.some((each) => each.start === start && each.source.text === source.text)
  return {
    name: form,
    of: (source) =>
      rewritten(source, [
        ...allIn(source, 'deny').map((list) => [list, isMarked(list) ? asAuditallow : asNeverallow] as const),
        ...allIn(source, 'auditallow').map((list) => [list, renaming('dontaudit')] as const),
      ]),
  }
}

/** For a module that is laid over a policy without compiling either. */
export function withoutTopLevelDeny(source: Source): Source {
  const lists = topLevelOf(source, 'deny').filter((item): item is List => itemsOf(item)[0] === 'deny')
  return rewritten(
    source,
    lists.map((list) => [list, (text) => text.replace(/[^\n]/g, '')]),
  )
}

/** The `deny` statements of some CIL files. */
export class DenyStatements {
  private readonly all: readonly List[]
  private readonly topLevel: ReadonlySet<Item>

  constructor(sources: readonly Source[]) {
    const parsed = sources.flatMap((source) => topLevelOf(source, 'deny'))
    this.all = statementsIn(parsed, 'deny')
    this.topLevel = new Set(parsed)
    const [guarded] = statementsIn(statementsIn(parsed, 'booleanif'), 'deny')
    if (guarded) throw new InputError(`${placeOf(guarded)}: CIL allows no deny under a boolean.`)
  }

  /** `compile` builds the same policy as `db` from another version of its sources. Without it, each statement has to be written out. */
  madeIn(db: PolicyDb, compile?: (version: Version) => PolicyDb): PolicyDb {
    const left: List[] = []
    const direct = this.all.flatMap((list) => {
      try {
        if (this.topLevel.has(list)) return writtenOut(db, list)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        if (!compile) throw new InputError(`${placeOf(list)}: ${error.message}`)
      }
      left.push(list)
      return []
    })
    const compiled = [...groupBy(left, formOf)].flatMap(([form, lists]) =>
      compile ? markedIn(compile(marking(form, lists)), db, form) : [],
    )
    return withDenials(db, [...direct, ...compiled])
  }
}
