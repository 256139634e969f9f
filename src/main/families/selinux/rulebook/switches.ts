import type { Switch } from '../../../../shared/api/repair'
import type { WitnessStep } from '../../../../shared/api/result'
import { typeIn } from '../../../../shared/families/selinux/context'
import { distinct, memoizeWeakly } from '../../collections'
import { type Finding, joinSwitches } from '../../rulebook'
import { type Guard, nameOf, type PolicyDb } from '../binary/policy-db'
import { undenied } from '../cuts/denials'
import { printPermissive } from '../rules/print'
import type { RuleIndex } from '../rules/rule-index'
import { AttributeSwitches } from './attribute-switches'
import { type Check, type Checks, checksOf } from './checks'
import { COSTS, type Offer } from './costs'
import { locksPolicy } from './locks'
import { narrowSwitches, ruleSwitch } from './rule-switches'
import { wholeSwitches } from './whole-switches'

const STATEMENTS: readonly { form: RegExp; cost: number; breadth?: string }[] = [
  { form: /^type_transition /, cost: 2 },
  { form: /^allow [^\s:]+ [^\s:]+;$/, cost: 3, breadth: 'Every user and type loses this change of role.' },
  { form: /^role_transition /, cost: 3, breadth: 'It holds for every type of the role.' },
  { form: /^range_transition /, cost: 4 },
]

export function switchesOf(whole: RuleIndex, finding: Finding): Switch[] {
  const { witness = [], question } = finding
  const { checks, bySteps, asked, ends } = checksOf(whole, finding)
  const { index } = checks
  const attributes = new AttributeSwitches(whole, index, question)
  const switches = bySteps.flatMap((ofStep, at) => {
    const step = witness[at]
    const isStep = step !== undefined
    const offers: Offer[] = [
      ...permissiveSwitches(checks, question.semantics === 'types' ? [] : ofStep),
      ...ofStep.flatMap((check) => [
        ...check.rules.map((rule) => ruleSwitch(index, check, rule, isStep)),
        ...check.rules.flatMap((rule) => narrowSwitches(index, check, rule, isStep)),
        ...attributes.ofCheck(check, isStep),
      ]),
      ...ofStep.flatMap(({ rules }) =>
        rules.flatMap((rule) => booleanSwitches(checks, index.db.rules.guard[rule] as Guard)),
      ),
      ...(step ? stepSwitches(checks, step, asked) : ends.flatMap((type) => attributes.ofGoal(type))),
    ]
    // Of two like cuts, the one nearer the start takes less from other domains.
    return offers.map((offer) => ({ ...offer, steps: [at], cost: offer.cost && offer.cost + at * COSTS.laterStep }))
  })
  return joinSwitches(switches)
}

/** All that lets these checks pass. */
export function cutsOfChecks(checks: Checks, some: readonly Check[], heedsPermissive: boolean): Offer[] {
  return [
    ...permissiveSwitches(checks, heedsPermissive ? some : []),
    ...some.flatMap((check) => check.rules.map((rule) => ruleSwitch(checks.index, check, rule, true))),
  ]
}

function permissiveSwitches({ index: { db } }: Checks, some: readonly Check[]): Offer[] {
  return distinct(some.map(({ source }) => source))
    .filter((type) => db.permissive.has(type))
    .map((type) => ({ kind: 'rule', name: printPermissive(db, type), cost: COSTS.permissive }))
}

/** The settings that each switch off the rules under this guard. */
function booleanSwitches(checks: Checks, guard: Guard): Offer[] {
  const { booleans } = checks
  return distinct(booleans.mentionedBy(guard)).flatMap((boolean) => {
    const value = [!booleans.usual(boolean), ...(booleans.isFree(boolean) ? [booleans.usual(boolean)] : [])].find(
      (each) => !booleans.holds(guard, new Map([[boolean, each]])),
    )
    return value === undefined ? [] : booleanSwitch(checks, boolean, value)
  })
}

/** How many rules stand under each condition. */
const ruleCounts = memoizeWeakly(({ conditions, rules }: PolicyDb): Int32Array => {
  const counts = new Int32Array(conditions.length)
  for (let rule = 0; rule < rules.count; rule++) {
    const condition = (rules.guard[rule] as Guard) >> 1
    if (condition >= 0) counts[condition] = (counts[condition] as number) + 1
  }
  return counts
})

function booleanSwitch({ index: { db }, booleans }: Checks, boolean: number, value: boolean): Offer[] {
  // A value that the question sets is part of what is asked.
  if (booleans.given.has(boolean)) return []
  const counts = ruleCounts(undenied(db))
  const governed = db.conditions.reduce((sum, each, at) => sum + (each.includes(boolean) ? (counts[at] ?? 0) : 0), 0)
  const name = nameOf(db.booleans, boolean)
  const isLock = locksPolicy(db, boolean, value)
  const breadth = [
    ...(governed > 1 ? [`${name} governs ${governed.toLocaleString('en')} rules in all.`] : []),
    ...(isLock ? ['It stops administrators too from loading a policy or setting booleans.'] : []),
  ].join(' ')
  const cost = COSTS.boolean * (0.9 + Math.log10(governed) / 2) + (isLock ? COSTS.lock : 0)
  return [{ kind: 'boolean', name, value, cost, ...(breadth && { breadth }) }]
}

function stepSwitches(checks: Checks, step: WitnessStep, asked: ReadonlySet<number>): Offer[] {
  const { command, because, transition, booleans = {} } = step
  const { db } = checks.index
  const types = [transition?.to, transition?.via].flatMap((label) =>
    label && !asked.has(checks.valueOf(label)) ? typeIn(label) : [],
  )
  return [
    ...because.flatMap((name) =>
      STATEMENTS.filter(({ form }) => form.test(name)).map(({ form: _, ...weight }) => ({
        kind: 'rule' as const,
        name,
        ...weight,
      })),
    ),
    ...Object.entries(booleans).flatMap(([name, value]) =>
      booleanSwitch(checks, db.booleans.byName.get(name)?.value ?? 0, !value),
    ),
    ...types.flatMap((name) => wholeSwitches(checks.index, checks.valueOf(name), asked)),
    { kind: 'command', name: command },
  ]
}
