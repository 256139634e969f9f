import type { Gain, Gains } from '../../../../shared/api/comparison'
import type { Question } from '../../../../shared/api/question'
import { memoize } from '../../collections'
import { selinuxTargets } from '../actors/targets'
import { type Guard, nameOf, type ObjectClass, RULE_KINDS } from '../binary/policy-db'
import { presentTypes, resolveScenario, type Scenario, typesNamed } from '../questions/scenario'
import type { RuleIndex } from '../rules/rule-index'
import { KeyedRules, Numbering } from './keyed-rules'

const MOST_LISTED = 200
/** Two distributions differ in hundreds of millions of permissions, and a few thousand make the point. */
const MOST_COUNTED = 5000
const MOST_PAIRS = 1_000_000

/** What the type rules of one side grant, asked by name, since the other side has other numbers. */
class Granted {
  private readonly byTarget = memoize((domain: number) =>
    memoize((objectClass: number) => {
      const { rules } = this.scenario.index.db
      const bits = new Map<number, number>()
      for (const key of this.scenario.index.db.keysOf(domain)) {
        for (const rule of rules.find(RULE_KINDS.allow, key, objectClass)) {
          const target = rules.target[rule] as number
          if (this.counts(rule)) bits.set(target, (bits.get(target) ?? 0) | (rules.data[rule] as number))
        }
      }
      return bits
    }),
  )

  constructor(readonly scenario: Scenario) {}

  counts(rule: number): boolean {
    return this.scenario.booleans.state(this.scenario.index.db.rules.guard[rule] as Guard) !== false
  }

  /** Those of the permissions that the domain lacks on the type. */
  lacking(domain: string, type: string, className: string, permissions: readonly string[]): readonly string[] {
    const { db } = this.scenario.index
    const [source, target, objectClass] = [
      db.types.byName.get(domain),
      db.types.byName.get(type),
      db.classes.byName.get(className),
    ]
    if (!source || !target || !objectClass) return permissions
    const held = this.byTarget(source.value)(objectClass.value)
    const bits = held.size === 0 ? 0 : db.keysOf(target.value).reduce((all, key) => all | (held.get(key) ?? 0), 0)
    return permissions.filter((name) => ((objectClass.permissions.get(name) ?? 0) & bits) === 0)
  }
}

function conditionsOf(index: RuleIndex, question: Question): Scenario {
  const anyStart = nameOf(index.db.types, presentTypes(index, question.exclude ?? []).values()[0] ?? 0)
  return resolveScenario(index, { ...question, snapshot: undefined, from: anyStart })
}

interface Suspect {
  readonly rule: number
  readonly sources: readonly number[]
  readonly targets: readonly number[]
}

/** A rule can grant something new only where it is new itself, or newly in force, or to an attribute's new member. */
function* suspects(was: Granted, is: Granted, isActor: (type: number) => boolean): Iterable<Suspect> {
  const [before, after] = [was.scenario.index, is.scenario.index]
  const { rules, types, classes } = after.db
  const [names, heads] = [new Numbering(), new Numbering()]
  const [old, own] = [new KeyedRules(before.db, names, heads), new KeyedRules(after.db, names, heads)]
  const joined = memoize((key: number) => {
    const earlier = new Set(
      before
        .members(before.db.types.byName.get(nameOf(types, key))?.value ?? 0)
        .map((type) => nameOf(before.db.types, type)),
    )
    return after.members(key).filter((type) => !earlier.has(nameOf(types, type)))
  })
  const actorsIn = memoize((key: number) => after.members(key).filter(isActor))
  const hasSameBits = classes.byValue.map((each) => {
    const theirs = before.db.classes.byName.get(each?.name ?? '')?.permissions
    return [...(each?.permissions ?? [])].every(([name, bit]) => theirs?.get(name) === bit)
  })
  const hasSameBooleans = after.db.booleans.all.every(
    ({ name, state }) => (before.db.booleans.byName.get(name)?.state ?? state) === state,
  )
  const isSteady = hasSameBooleans && was.scenario.booleans.stale.size + is.scenario.booleans.stale.size === 0
  for (let rule = 0; rule < rules.count; rule++) {
    const [source, target] = [rules.source[rule] as number, rules.target[rule] as number]
    if (rules.kind[rule] !== RULE_KINDS.allow || actorsIn(source).length === 0 || !is.counts(rule)) continue
    const isOld =
      hasSameBits[rules.objectClass[rule] as number] &&
      (isSteady || (rules.guard[rule] as Guard) < 0) &&
      ((rules.data[rule] as number) & ~old.grantedAs(own, rule)) === 0
    if (!isOld) yield { rule, sources: actorsIn(source), targets: after.members(target) }
    else {
      if (joined(source).length > 0)
        yield { rule, sources: joined(source).filter(isActor), targets: after.members(target) }
      if (joined(target).length > 0) yield { rule, sources: actorsIn(source), targets: joined(target) }
    }
  }
}

function gainedTargets(was: Granted, is: Granted, domains: readonly string[]): Gain[] {
  const { index } = is.scenario
  const aims = selinuxTargets(is.scenario).found.flatMap(({ phrase, aims }) =>
    aims.map(({ access }) => ({ phrase, access })),
  )
  return aims.flatMap(({ phrase, access }) => {
    if (access === undefined) return []
    const [named = '', className = '', permission = ''] = access.split(':')
    const types = named === 'self' ? undefined : typesNamed(index, named).map((type) => nameOf(index.db.types, type))
    const isGained = (actor: string, type: string): boolean =>
      is.lacking(actor, type, className, [permission]).length === 0 &&
      was.lacking(actor, type, className, [permission]).length > 0
    return domains.flatMap((actor) =>
      (types ?? [actor]).some((type) => isGained(actor, type)) ? { actor, access, target: phrase } : [],
    )
  })
}

/** By type rules, under the question's booleans. A rule that only repeats what another grants is no gain. */
export function gainsSince(older: RuleIndex, newer: RuleIndex, question: Question, actors?: readonly string[]): Gains {
  const [was, is] = [new Granted(conditionsOf(older, question)), new Granted(conditionsOf(newer, question))]
  const { db } = is.scenario.index
  const name = (type: number): string => nameOf(db.types, type)
  const asked =
    actors && new Set([...actors, ...resolveScenario(newer, question).origins.map(({ type }) => name(type))])
  const isActor = (type: number): boolean => is.scenario.present.has(type) && (asked?.has(name(type)) ?? true)
  const found = new Map<string, Gain>()
  const touched = new Set<number>()
  let pairs = 0
  let isComplete = true
  for (const { rule, sources, targets } of suspects(was, is, isActor)) {
    for (const source of sources) touched.add(source)
    if (!isComplete) continue
    const { name: className, permissions } = db.classes.byValue[db.rules.objectClass[rule] as number] as ObjectClass
    const granted = [...permissions].flatMap(([each, bit]) => (bit & (db.rules.data[rule] as number) ? each : []))
    for (const actor of sources.map(name)) {
      isComplete &&= pairs < MOST_PAIRS && found.size < MOST_COUNTED
      if (!isComplete) break
      pairs += targets.length
      for (const type of targets.map(name)) {
        for (const permission of was.lacking(actor, type, className, granted)) {
          const access = `${type === actor ? 'self' : type}:${className}:${permission}`
          found.set(`${actor} ${access}`, { actor, access })
        }
      }
    }
  }
  const wasPermissive = new Set(
    [...was.scenario.index.db.permissive].map((type) => nameOf(was.scenario.index.db.types, type)),
  )
  const permissive = [...db.permissive].filter((type) => isActor(type) && !wasPermissive.has(name(type)))
  const targets = [
    ...permissive.map((type) => ({
      actor: name(type),
      access: '*:*:*',
      target: 'pass every check, as a permissive domain',
    })),
    ...gainedTargets(was, is, [...touched].map(name).sort()),
  ]
  for (const { actor, access } of targets) found.delete(`${actor} ${access}`)
  const others = [...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, gain]) => gain)
  return { count: targets.length + others.length, isComplete, listed: [...targets, ...others].slice(0, MOST_LISTED) }
}
