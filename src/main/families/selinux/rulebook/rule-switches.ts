// The cuts that take one check's permission away: a whole allow rule, or the part of a wide one that serves this domain.

import { distinct } from '../../collections'
import { nameOf } from '../binary/policy-db'
import { conventionalInterpreters } from '../control/programs'
import { isRemainder, originOf, undenied } from '../cuts/denials'
import { typesOf } from '../cuts/memberships'
import { printRule } from '../rules/print'
import type { RuleIndex } from '../rules/rule-index'
import { counted } from '../rules/wording'
import type { Check } from './checks'
import { breadthFactor, COSTS, type Offer } from './costs'
import { keepsDataIn, sessionDomains, unconfiningAttributes } from './domain-kinds'

interface Weight {
  readonly cost: number
  readonly loss?: string
}

/** The rule for the very step or permission is the mildest cut. These serve other steps as well. */
const SHARED_PERMISSIONS = new Map([
  ['setexec', { cost: 3, loss: (type: string) => `${type} could then ask for no new context at all.` }],
  ['setcurrent', { cost: 3, loss: (type: string) => `${type} could then switch to no other context at all.` }],
  ['execute', { cost: 2.5, loss: (type: string) => `${type} could then not run these files even in its own domain.` }],
  ['entrypoint', { cost: 4, loss: (type: string) => `No domain could then enter ${type} by these files.` }],
])

/** What a domain loses with the permission of a step on these types. */
function weightFor(index: RuleIndex, { permission }: Check, source: number, targets: readonly number[]): Weight {
  const { db } = index
  const [name, isSession] = [nameOf(db.types, source), sessionDomains(index).includes(source)]
  const runs = permission === 'execute' || permission === 'entrypoint'
  const own = runs ? undefined : targets.find((target) => keepsDataIn(index, source, target))
  if (own !== undefined) {
    const loss = `${name} makes and deletes files labelled ${nameOf(db.types, own)}, and could then not keep its data there.`
    return { cost: isSession ? COSTS.lastResort : COSTS.ownData, loss }
  }
  if (isSession && runs && conventionalInterpreters(db).some((shell) => targets.includes(shell)))
    return { cost: COSTS.lastResort, loss: `Those who work in ${name} would have no shell.` }
  const shared = SHARED_PERMISSIONS.get(permission)
  return { cost: shared?.cost ?? 1, loss: shared?.loss(name) }
}

function coveredTargets({ db }: RuleIndex, { targets }: Check, rule: number): number[] {
  return targets.filter((type) => db.keysOf(type).includes(db.rules.target[rule] as number))
}

/** The least that any cut costs which takes this check's permission from its source. */
export function costOfCheck(index: RuleIndex, check: Check, isStep: boolean): number {
  return isStep ? weightFor(index, check, check.source, check.targets).cost : 1
}

/** The stored rule's permission, for every type that it covers. `isStep` is false for the permission that is asked about. */
export function ruleSwitch(index: RuleIndex, check: Check, piece: number, isStep: boolean): Offer {
  const [db, rule] = [undenied(index.db), originOf(index.db, piece)]
  const sides = [db.rules.source[rule], db.rules.target[rule]] as [number, number]
  if (sides.some((key) => isRemainder(db, key))) return narrowSwitches(index, check, piece, isStep)[0] as Offer
  const size = (key: number): number => typesOf(db, key).length
  const pairs = size(sides[0]) * size(sides[1])
  const sizes = distinct(sides.filter((key) => size(key) > 1)).map(
    (key) => `${nameOf(db.types, key)} stands for ${counted(size(key), 'type')}`,
  )
  const sessions = sessionDomains(index).filter((type) => db.keysOf(type).includes(sides[0]))
  const { cost, loss } = (isStep ? [check.source, ...sessions] : [])
    .map((source) => weightFor(index, check, source, typesOf(db, sides[1])))
    .reduce<Weight>((most, each) => (each.cost > most.cost ? each : most), { cost: 1 })
  const breadth =
    pairs > 1
      ? `An attribute rule: ${sizes.join(' and ')}, so it covers ${pairs.toLocaleString('en')} pairs of types, not only this one.`
      : loss
  return {
    kind: 'rule',
    name: printRule(db, rule, check.bit),
    cost: cost * breadthFactor(pairs),
    ...(breadth && { breadth }),
  }
}

/** The permission of the check's source alone: on its one target, and on all the targets of the rule. */
export function narrowSwitches(index: RuleIndex, check: Check, piece: number, isStep: boolean): Offer[] {
  const [db, rule] = [undenied(index.db), originOf(index.db, piece)]
  const [source, target] = [db.rules.source[rule] as number, db.rules.target[rule] as number]
  const covered = coveredTargets(index, check, piece)
  const isNameless = isRemainder(db, source) || isRemainder(db, target)
  const keys = distinct([
    ...((covered.length === 1 && typesOf(db, target).length > 1) || isNameless ? covered.slice(0, 1) : []),
    ...(typesOf(db, source).length > 1 && !isRemainder(db, target) ? [target] : []),
  ])
  const staysUnconfined = unconfiningAttributes(index, check.source).includes(source)
  return keys.map((key) => {
    const targets = typesOf(db, key)
    const [from, to] = [nameOf(db.types, check.source), nameOf(db.types, key)]
    const { cost, loss } = isStep ? weightFor(index, check, check.source, targets) : { cost: 1, loss: undefined }
    const breadth = [
      'It goes from every rule that grants it, whatever the booleans are. Other domains keep theirs.',
      ...(targets.length > 1 ? [`${to} stands for ${counted(targets.length, 'type')}.`] : loss ? [loss] : []),
      ...(staysUnconfined ? [`${from} stays unconfined otherwise.`] : []),
    ].join(' ')
    return {
      kind: 'rule',
      name: `permission ${from} ${to}:${check.className} ${check.permission};`,
      action: 'Take from this domain only',
      cost: cost * (staysUnconfined ? COSTS.stillUnconfined : COSTS.narrowing) * breadthFactor(targets.length),
      breadth,
    }
  })
}
