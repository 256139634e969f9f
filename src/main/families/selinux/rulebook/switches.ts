import type { Switch } from '../../../../shared/api/repair'
import type { WitnessStep } from '../../../../shared/api/result'
import { typeIn } from '../../../../shared/families/selinux/context'
import { distinct, memoizeWeakly } from '../../collections'
import { type Finding, joinSwitches } from '../../rulebook'
import { type Guard, nameOf, type PolicyDb } from '../binary/policy-db'
import { printRule } from '../rules/print'
import type { RuleIndex } from '../rules/rule-index'
import { counted } from '../rules/wording'
import { type Check, type Checks, checksOf } from './checks'
import { printPermissive } from './cut-rules'

/** The rule for the very step or permission is the mildest cut. These serve other steps as well. */
const SHARED_PERMISSIONS = new Map([
  ['setexec', { cost: 3, loss: (type: string) => `${type} could then ask for no new context at all.` }],
  ['setcurrent', { cost: 3, loss: (type: string) => `${type} could then switch to no other context at all.` }],
  ['execute', { cost: 2.5, loss: (type: string) => `${type} could then not run these files even in its own domain.` }],
  ['entrypoint', { cost: 4, loss: (type: string) => `No domain could then enter ${type} by these files.` }],
])

const STATEMENTS: readonly { form: RegExp; cost: number; breadth?: string }[] = [
  { form: /^type_transition /, cost: 2 },
  { form: /^allow [^\s:]+ [^\s:]+;$/, cost: 3, breadth: 'Every user and type loses this change of role.' },
  { form: /^role_transition /, cost: 3, breadth: 'It holds for every type of the role.' },
  { form: /^range_transition /, cost: 4 },
]

const COSTS = { permissive: 0.5, boolean: 1, type: 20, laterStep: 0.01 }

export function switchesOf(whole: RuleIndex, finding: Finding): Switch[] {
  const { witness = [], question } = finding
  const { checks, bySteps, asked } = checksOf(whole, finding)
  const { db } = checks.index
  const switches = bySteps.flatMap((ofStep, at) => {
    const step = witness[at]
    const permissive = distinct(ofStep.map(({ source }) => source)).filter(
      (type) => db.permissive.has(type) && question.semantics !== 'types',
    )
    const offers: Omit<Switch, 'steps'>[] = [
      ...permissive.map((type) => ({ kind: 'rule' as const, name: printPermissive(db, type), cost: COSTS.permissive })),
      ...ofStep.flatMap((check) => check.rules.map((rule) => ruleSwitch(checks, check, rule, step !== undefined))),
      ...ofStep.flatMap(({ rules }) => rules.flatMap((rule) => booleanSwitches(checks, db.rules.guard[rule] as Guard))),
      ...(step ? stepSwitches(checks, step, asked) : []),
    ]
    // Of two like cuts, the one nearer the start takes less from other domains.
    return offers.map((offer) => ({ ...offer, steps: [at], cost: offer.cost && offer.cost + at * COSTS.laterStep }))
  })
  return joinSwitches(switches)
}

/** All that lets these checks pass. */
export function cutsOfChecks(
  checks: Checks,
  some: readonly Check[],
  heedsPermissive: boolean,
): Omit<Switch, 'steps'>[] {
  const { db } = checks.index
  const permissive = distinct(some.map(({ source }) => source)).filter(
    (type) => heedsPermissive && db.permissive.has(type),
  )
  return [
    ...permissive.map((type) => ({ kind: 'rule' as const, name: printPermissive(db, type) })),
    ...some.flatMap((check) => check.rules.map((rule) => ruleSwitch(checks, check, rule, true))),
  ]
}

function ruleSwitch({ index }: Checks, check: Check, rule: number, isStep: boolean): Omit<Switch, 'steps'> {
  const { db } = index
  const sides = [db.rules.source[rule], db.rules.target[rule]] as number[]
  const pairs = sides.reduce((product, key) => product * index.members(key).length, 1)
  const attributes = distinct(sides.filter((key) => index.members(key).length > 1))
  const sizes = attributes.map(
    (key) => `${nameOf(db.types, key)} stands for ${counted(index.members(key).length, 'type')}`,
  )
  const shared = isStep ? SHARED_PERMISSIONS.get(check.permission) : undefined
  const breadth =
    pairs > 1
      ? `An attribute rule: ${sizes.join(' and ')}, so it covers ${pairs.toLocaleString('en')} pairs of types, not only this one. Narrowing it may be enough.`
      : shared?.loss(nameOf(db.types, check.source))
  return {
    kind: 'rule',
    name: printRule(db, rule, check.bit),
    cost: (shared?.cost ?? 1) * (1 + Math.log2(pairs) / 2),
    ...(breadth && { breadth }),
  }
}

/** The settings that each switch off the rules under this guard. */
function booleanSwitches(checks: Checks, guard: Guard): Omit<Switch, 'steps'>[] {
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

function booleanSwitch({ index: { db }, booleans }: Checks, boolean: number, value: boolean): Omit<Switch, 'steps'>[] {
  // A value that the question sets is part of what is asked.
  if (booleans.given.has(boolean)) return []
  const counts = ruleCounts(db)
  const governed = db.conditions.reduce((sum, each, at) => sum + (each.includes(boolean) ? (counts[at] ?? 0) : 0), 0)
  const name = nameOf(db.booleans, boolean)
  const breadth = governed > 1 && { breadth: `${name} governs ${governed.toLocaleString('en')} rules in all.` }
  return [{ kind: 'boolean', name, value, cost: COSTS.boolean * (0.9 + Math.log10(governed) / 2), ...breadth }]
}

function stepSwitches(checks: Checks, step: WitnessStep, asked: ReadonlySet<number>): Omit<Switch, 'steps'>[] {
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
    ...types.map((name) => ({
      kind: 'type' as const,
      name,
      cost: COSTS.type,
      breadth: `Everything that uses ${name} goes with it.`,
    })),
    { kind: 'command', name: command },
  ]
}
