// The cuts that take a domain out of the attributes through which a witness has its permissions.

import { alternativesIn } from '../../../../shared/api/alternatives'
import type { Question } from '../../../../shared/api/question'
import { distinct, memoizeWeakly } from '../../collections'
import { nameOf, RULE_KINDS } from '../binary/policy-db'
import { isRemainder, originOf, undenied } from '../cuts/denials'
import { seemsOptimised } from '../cuts/optimised'
import { printMembership } from '../cuts/resolve'
import type { RuleIndex } from '../rules/rule-index'
import { bitCount } from '../rules/type-set'
import { counted } from '../rules/wording'
import type { Check } from './checks'
import { breadthFactor, COSTS, type Offer } from './costs'
import { isMeantToHavePower, sessionDomains, unconfiningAttributes } from './domain-kinds'
import { costOfCheck } from './rule-switches'

/** How many permissions the rules of each source grant, with the attributes among their targets expanded. */
const grantCounts = memoizeWeakly((index: RuleIndex): Float64Array => {
  const { count, kind, source, target, data } = index.db.rules
  const counts = new Float64Array(index.db.types.size + 1)
  for (let rule = 0; rule < count; rule++) {
    if (kind[rule] !== RULE_KINDS.allow) continue
    const key = source[rule] as number
    counts[key] =
      (counts[key] as number) + bitCount(data[rule] as number) * index.members(target[rule] as number).length
  }
  return counts
})

export class AttributeSwitches {
  private readonly starts: ReadonlySet<string>
  private readonly goals: ReadonlySet<string>

  /** `whole` is the policy without the question's cuts, so that a switch is the same whichever others are made. */
  constructor(
    private readonly whole: RuleIndex,
    private readonly index: RuleIndex,
    { from = '', reach = '', access = '', exclude = [] }: Question,
  ) {
    this.starts = new Set([...alternativesIn(from), ...exclude])
    this.goals = new Set([...alternativesIn(reach), ...alternativesIn(access).map((each) => each.split(':')[0] ?? '')])
  }

  /** For the attributes by which the check's rules name its source. */
  ofCheck(check: Check, isStep: boolean): Offer[] {
    const db = undenied(this.index.db)
    const unconfining = unconfiningAttributes(this.whole, check.source)
    return distinct(check.rules.map((rule) => db.rules.source[originOf(this.index.db, rule)] as number))
      .filter((key) => key !== check.source && !isRemainder(db, key))
      .flatMap((key) => (unconfining.includes(key) ? this.confining(check.source) : this.leaving(check, key, isStep)))
  }

  /** For a domain that is a goal only because it is unconfined. */
  ofGoal(type: number): Offer[] {
    const isAsked = unconfiningAttributes(this.whole, type).some((key) => this.goals.has(this.name(key)))
    return isAsked ? this.confining(type) : []
  }

  /** One cut for all the attributes, since any that stayed would leave the domain as dangerous. */
  private confining(type: number): Offer[] {
    const attributes = unconfiningAttributes(this.whole, type)
    // The question would lose a start, and be safe for that reason alone.
    if (attributes.some((key) => this.starts.has(this.name(key)))) return []
    return [{ ...this.cut(type, attributes), action: 'Confine by removing', ...this.weightOfConfining(type) }]
  }

  private weightOfConfining(type: number): Pick<Offer, 'cost' | 'breadth'> {
    const name = this.name(type)
    if (isMeantToHavePower(this.whole, type))
      return {
        cost: COSTS.lastResort,
        breadth: `${name} is meant to have this power, and the system may not work without it.`,
      }
    const advice = 'Try it on a test system first, in case it needs more.'
    return seemsOptimised(undenied(this.whole.db))
      ? {
          cost: COSTS.confiningUnseen,
          breadth: `This optimised policy does not show which rules of its own ${name} would keep. ${advice}`,
        }
      : { cost: COSTS.confining, breadth: `${name} keeps the rules that name it. ${advice}` }
  }

  private leaving(check: Check, attribute: number, isStep: boolean): Offer[] {
    const name = this.name(attribute)
    // The question would lose a start or a goal, and be safe for that reason alone.
    if (this.starts.has(name) || this.goals.has(name)) return []
    const granted = grantCounts(this.whole)[attribute] ?? 0
    const isSession = sessionDomains(this.whole).includes(check.source)
    const least = costOfCheck(this.index, check, isStep) * (isSession ? 2 : 1)
    return [
      {
        ...this.cut(check.source, [attribute]),
        action: 'Remove from the attribute',
        cost: least * breadthFactor(granted),
        breadth: `${name} gives ${this.name(check.source)} up to ${counted(granted, 'permission')}, and other rules may name it as a target.`,
      },
    ]
  }

  private cut(type: number, attributes: readonly number[]): Offer {
    return { kind: 'rule', name: printMembership(this.whole.db, type, attributes) }
  }

  private name(key: number): string {
    return nameOf(this.index.db.types, key)
  }
}
