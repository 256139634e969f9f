// Changes which types have which attributes. The rules keep their numbers.

import { memoizeByNumber, memoizeWeakly } from '../../collections'
import { Bitmap } from '../binary/bitmap'
import type { ConstraintExpression, PolicyDb } from '../binary/policy-db'
import { withSymbols } from '../binary/symbol-table'

/** The attributes that each type leaves. */
export type Departures = ReadonlyMap<number, ReadonlySet<number>>

/** A set of types, and how it is written. */
export interface Group {
  readonly name: string
  readonly types: readonly number[]
}

const memberLists = memoizeWeakly((db: PolicyDb) => db.listMembers())

/** An attribute's members, or the type itself. */
export function typesOf(db: PolicyDb, key: number): readonly number[] {
  return db.types.byValue[key]?.isAttribute === false ? [key] : (memberLists(db)[key] ?? [])
}

export function attributesOf(db: PolicyDb, type: number): number[] {
  return db.keysOf(type).filter((key) => key !== type)
}

/** The new attributes get the next values, in order. */
export function withAttributes(db: PolicyDb, groups: readonly Group[]): PolicyDb {
  if (groups.length === 0) return db
  const first = db.types.size + 1
  const gained = new Map<number, number[]>()
  for (const [at, { types }] of groups.entries())
    for (const type of types) gained.set(type, [...(gained.get(type) ?? []), first + at])
  const symbols = groups.map(({ name }, at) => ({ name, value: first + at, isAttribute: true, bounds: 0 }))
  return {
    ...db,
    types: withSymbols(db.types, symbols),
    keysOf: memoizeByNumber((type) => (type < first ? [...db.keysOf(type), ...(gained.get(type) ?? [])] : [type])),
    listMembers: () => [...memberLists(db), ...groups.map(({ types }) => [...types])],
  }
}

/**
 * A compiled policy has an attribute's transitions, roles and rules on `self` only as those of each member, and does not
 * say which came from the attribute. They stay, so this allows no less than a policy built without the memberships.
 */
export function withoutMemberships(db: PolicyDb, departures: Departures): PolicyDb {
  if (departures.size === 0) return db
  const kept = new Map([...departures].map(([type, left]) => [type, db.keysOf(type).filter((key) => !left.has(key))]))
  const touched = new Set([...departures.values()].flatMap((left) => [...left]))
  const classes = db.classes.all.map((each) => ({
    ...each,
    constraints: each.constraints.map((constraint) => ({
      ...constraint,
      expression: following(db, departures, constraint.expression, true),
    })),
  }))
  return {
    ...db,
    classes: withSymbols(db.classes, classes),
    keysOf: (type) => kept.get(type) ?? db.keysOf(type),
    listMembers: () =>
      memberLists(db).map((types, key) =>
        touched.has(key) ? types?.filter((type) => !departures.get(type)?.has(key)) : types,
      ),
  }
}

/** A constraint lists the types themselves. `isPositive` is false under an odd number of negations. */
function following(
  db: PolicyDb,
  departures: Departures,
  expression: ConstraintExpression,
  isPositive: boolean,
): ConstraintExpression {
  const follow = (part: ConstraintExpression, sign = isPositive): ConstraintExpression =>
    following(db, departures, part, sign)
  if (expression.kind === 'not') return { ...expression, body: follow(expression.body, !isPositive) }
  if (expression.kind === 'and' || expression.kind === 'or')
    return { ...expression, left: follow(expression.left), right: follow(expression.right) }
  if (expression.kind !== 'names' || expression.part !== 'type') return expression

  const { names, comparison } = expression
  const written = expression.written?.values() ?? []
  const exempts = (comparison === '==') === isPositive
  // Before version 29 the attribute is not recorded. Where it is in doubt, the reading that allows more is taken.
  const mayName = (attribute: number): boolean => {
    const members = typesOf(db, attribute)
    return members.every((type) => names.has(type)) && (!exempts || members.length === names.values().length)
  }
  const leaves = (type: number, left: ReadonlySet<number>): boolean => {
    if (written.length === 0) return [...left].some(mayName)
    const through = db.keysOf(type).filter((key) => written.includes(key))
    return through.length > 0 && through.every((key) => left.has(key))
  }
  const gone = [...departures].flatMap(([type, left]) => (names.has(type) && leaves(type, left) ? type : []))
  if (gone.length === 0) return expression
  return { ...expression, names: Bitmap.of(names.values().filter((type) => !gone.includes(type))) }
}
