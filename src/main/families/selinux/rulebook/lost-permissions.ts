// What cuts take from the domains of a policy, with attributes expanded. Only the rules that changed are expanded, and each
// pair of types that they cover is then looked up in both policies, so a permission that another rule grants is not lost.

import type { Question } from '../../../../shared/api/question'
import { type Cut, type LostPermissions, withCuts } from '../../../../shared/api/repair'
import { memoizeByNumber } from '../../collections'
import { type Guard, nameOf, RULE_KINDS } from '../binary/policy-db'
import { denialsOf, undenied } from '../cuts/denials'
import { typesOf } from '../cuts/memberships'
import { resolveScenario, type Scenario } from '../questions/scenario'
import { NO_CHOICE } from '../rules/booleans'
import { printAccess } from '../rules/print'
import type { RuleIndex } from '../rules/rule-index'
import { bitCount } from '../rules/type-set'

const MOST_EXAMPLES = 5

/** By source type and then by class, lists of the targets on which something may be lost. */
type Suspects = Map<number, Map<number, Set<readonly number[]>>>

interface Loss {
  readonly holder: number
  count: number
  readonly examples: string[]
}

/** What the allow rules grant today: a boolean that the question leaves free has its usual value. */
class Held {
  readonly isOn: (guard: Guard) => boolean
  private readonly byKey: Int32Array

  constructor(readonly scenario: Scenario) {
    const states = memoizeByNumber((shifted) => scenario.booleans.holds(shifted - 1, NO_CHOICE))
    this.isOn = (guard) => states(guard + 1)
    this.byKey = new Int32Array(scenario.index.db.types.size + 1)
  }

  /** The permission bits of the source on each target. It holds until the next call. */
  of(source: number, objectClass: number): (target: number) => number {
    const { byKey } = this
    const { index, present } = this.scenario
    const { rules } = index.db
    if (!present.has(source)) return () => 0
    byKey.fill(0)
    for (const key of index.db.keysOf(source)) {
      for (const rule of rules.find(RULE_KINDS.allow, key, objectClass)) {
        const target = rules.target[rule] as number
        if (this.isOn(rules.guard[rule] as Guard))
          byKey[target] = (byKey[target] as number) | (rules.data[rule] as number)
      }
    }
    return (target) => {
      let bits = 0
      if (present.has(target)) for (const key of this.keysOf(target)) bits |= byKey[key] as number
      return bits
    }
  }

  private readonly keysOf = memoizeByNumber((type) => this.scenario.index.db.keysOf(type))
}

function suspectsOf(was: Held, is: Held): Suspects {
  const suspects: Suspects = new Map()
  const add = (sources: readonly number[], objectClass: number, targets: readonly number[]): void => {
    for (const source of targets.length > 0 ? sources : []) {
      const classes = suspects.get(source) ?? new Map<number, Set<readonly number[]>>()
      suspects.set(source, classes.set(objectClass, (classes.get(objectClass) ?? new Set()).add(targets)))
    }
  }
  // Before their denials, both policies have the same numbers for their rules.
  const [before, after] = [undenied(was.scenario.index.db), undenied(is.scenario.index.db)]
  const members = memoizeByNumber((key) => typesOf(before, key))
  const departed = memoizeByNumber((key) => {
    const left = new Set(typesOf(after, key))
    return members(key).filter(
      (type) => was.scenario.present.has(type) && !(left.has(type) && is.scenario.present.has(type)),
    )
  })
  const { count, kind, source, target, objectClass, data, guard } = before.rules
  for (let rule = 0; rule < count; rule++) {
    if (kind[rule] !== RULE_KINDS.allow || !was.isOn(guard[rule] as Guard)) continue
    const [from, to, ofClass] = [source[rule] as number, target[rule] as number, objectClass[rule] as number]
    if (after.rules.data[rule] !== data[rule] || !is.isOn(guard[rule] as Guard))
      add(members(from), ofClass, members(to))
    else {
      add(departed(from), ofClass, members(to))
      add(members(from), ofClass, departed(to))
    }
  }
  for (const { sources, targets, objectClass } of denialsOf(is.scenario.index.db)) {
    if (targets === 'self') for (const type of sources.types) add([type], objectClass, [type])
    else if (typeof targets === 'object') add(sources.types, objectClass, targets.types)
  }
  return suspects
}

export function lostPermissions(whole: RuleIndex, question: Question, cuts: readonly Cut[]): LostPermissions {
  const heldUnder = ({ from: _, snapshot: __, ...conditions }: Question): Held =>
    new Held(resolveScenario(whole, conditions, { needsStart: false }))
  const [was, is] = [heldUnder(question), heldUnder(withCuts(question, cuts))]
  const { db } = was.scenario.index
  const seen = new Int32Array(db.types.size + 1)
  let round = 0
  const losses: Loss[] = []
  for (const [holder, classes] of suspectsOf(was, is)) {
    const loss: Loss = { holder, count: 0, examples: [] }
    for (const [objectClass, lists] of classes) {
      const [had, has] = [was.of(holder, objectClass), is.of(holder, objectClass)]
      const declared = [...(db.classes.byValue[objectClass]?.permissions.values() ?? [])].reduce((a, b) => a | b, 0)
      let isShown = loss.examples.length >= MOST_EXAMPLES
      round++
      for (const targets of lists) {
        for (const target of targets) {
          if (seen[target] === round) continue
          seen[target] = round
          const lost = had(target) & ~has(target) & declared
          if (lost === 0) continue
          loss.count += bitCount(lost)
          if (!isShown) loss.examples.push(printAccess(db, holder, target, objectClass, lost))
          isShown = true
        }
      }
    }
    if (loss.count > 0) losses.push(loss)
  }
  const name = ({ holder }: Loss): string => nameOf(db.types, holder)
  losses.sort((a, b) => b.count - a.count || (name(a) < name(b) ? -1 : 1))
  return {
    count: losses.reduce((sum, { count }) => sum + count, 0),
    holders: losses.map(name),
    examples: losses
      .slice(0, MOST_EXAMPLES)
      .flatMap(({ examples }) => examples.slice(0, Math.ceil(MOST_EXAMPLES / losses.length)))
      .slice(0, MOST_EXAMPLES),
  }
}
