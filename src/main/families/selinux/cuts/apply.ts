// Makes cuts in a compiled policy, in memory. The order in which they are given does not matter.

import type { PolicyBoolean, PolicyDb, RangeTransition, RoleTransition } from '../binary/policy-db'
import { withSymbols } from '../binary/symbol-table'
import { Booleans } from '../rules/booleans'
import { denialsOf, undenied, withDenials } from './denials'
import { withoutMemberships } from './memberships'
import type { ResolvedCut } from './resolve'
import { withoutBits, withoutTypes } from './whole-types'

type Transition = RoleTransition | RangeTransition

function isSame(a: Transition, b: Transition): boolean {
  return a.source === b.source && a.target === b.target && a.objectClass === b.objectClass
}

/** As `setsebool -P` stores it: with the flags of the branches that it governs worked out anew. */
function withBoolean(db: PolicyDb, boolean: number, state: boolean): PolicyDb {
  const set = new Booleans(db, new Map([[boolean, state]]), () => false)
  const branches = [...db.storedBranches].map(
    ([guard, isOn]) => [guard, set.mentionedBy(guard).includes(boolean) ? set.state(guard) === true : isOn] as const,
  )
  const symbol = { ...(db.booleans.byValue[boolean] as PolicyBoolean), state }
  return { ...db, booleans: withSymbols(db.booleans, [symbol]), storedBranches: new Map(branches) }
}

export function withCutsMade(whole: PolicyDb, cuts: readonly ResolvedCut[]): PolicyDb {
  let db = undenied(whole)
  const bits: [number, number][] = []
  const departures = new Map<number, Set<number>>()
  const types = new Set<number>()
  const denials = [...denialsOf(whole)]
  for (const cut of cuts) {
    switch (cut.kind) {
      case 'allow':
      case 'type_transition':
        for (const rule of cut.rules) bits.push([rule, cut.bits])
        break
      case 'permission':
        denials.push(cut.denial)
        break
      case 'typeattribute':
        departures.set(cut.type, new Set([...(departures.get(cut.type) ?? []), ...cut.attributes]))
        break
      case 'type':
      case 'module':
        for (const type of cut.types) types.add(type)
        break
      case 'boolean':
        db = withBoolean(db, cut.boolean, cut.value)
        break
      case 'permissive':
        db = { ...db, permissive: new Set([...db.permissive].filter((type) => type !== cut.type)) }
        break
      case 'role_allow':
        db = { ...db, roleAllows: db.roleAllows.filter(({ from, to }) => from !== cut.from || to !== cut.to) }
        break
      case 'role_transition':
        db = { ...db, roleTransitions: db.roleTransitions.filter((rule) => !isSame(rule, cut.rule)) }
        break
      case 'range_transition': {
        const left = db.rangeTransitions().filter((rule) => !isSame(rule, cut.rule))
        db = { ...db, rangeTransitions: () => left }
      }
    }
  }
  if (bits.length > 0) db = { ...db, rules: withoutBits(db.rules, bits) }
  return withDenials(withoutTypes(withoutMemberships(db, departures), types), denials)
}
