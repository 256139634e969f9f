import { type Arg, type Effect, isVariable } from '../../compile/conditions'
import { mayCoincide } from '../../compile/regress'
import { ANY } from '../../core/atoms'
import type { Budget } from '../../core/budget'
import type { Vertex } from '../../graph/vertices'
import type { Equalities, Feature } from './features'
import { allClear, both, type Guard, type GuardBuilder, NO_RENAMING } from './guards'

/** One way in which a vertex can change the features. */
export interface Transition {
  readonly vertex: Vertex
  readonly guard: Guard
  readonly sets: number
  readonly clears: number
  readonly wishes?: readonly Feature[]
}

/** An effect that may be about a feature. */
interface Contact {
  readonly effect: Effect
  readonly feature: Feature
  readonly bit: number
  isHit: boolean
}

/** Works out a vertex's transitions by assuming, for each contact in turn, that it is a hit or that it is a miss. */
export class TransitionBuilder {
  constructor(
    private readonly features: readonly Feature[],
    private readonly equalities: Equalities,
    private readonly guards: GuardBuilder,
    private readonly budget: Budget,
  ) {}

  collect(vertex: Vertex, transitions: Transition[]): void {
    const { features } = this
    const contacts: Contact[] = []
    for (const effect of vertex.operator.effects) {
      for (let index = 0; index < features.length; index++) {
        const feature = features[index] as Feature
        if (feature.relation === effect.relation && mayCoincide(effect.args, feature.args)) {
          contacts.push({ effect, feature, bit: 1 << index, isHit: false })
        }
      }
    }
    this.decide(vertex, contacts, 0, transitions)
  }

  /** The facts about the keys that the transition takes for granted. */
  wishesOf({ vertex, sets, clears }: Transition): Feature[] {
    const again: Transition[] = []
    this.guards.wishes = []
    this.collect(vertex, again)
    this.guards.wishes = undefined
    return again.flatMap((each) => (each.sets === sets && each.clears === clears ? (each.wishes ?? []) : []))
  }

  private decide(vertex: Vertex, contacts: readonly Contact[], position: number, transitions: Transition[]): void {
    const contact = contacts[position]
    if (!contact) {
      const transition = this.build(vertex, contacts)
      if (transition) transitions.push(transition)
      return
    }
    const { size } = this.equalities
    contact.isHit = true
    const canHit = this.equate(contact, true)
    const canMiss = !canHit || this.equalities.size > size || contact.effect.when !== undefined
    if (canHit) this.decide(vertex, contacts, position + 1, transitions)
    this.equalities.withdrawTo(size)
    contact.isHit = false
    if (canMiss) this.decide(vertex, contacts, position + 1, transitions)
  }

  /** Whether the effect's row is the feature's: already, or by assuming so. A `for`'s own variables fit any feature. */
  private equate({ effect: { args, when }, feature }: Contact, assuming: boolean): boolean {
    const { equalities } = this
    for (let at = 0; at < args.length; at++) {
      const arg = args[at] as Arg
      if (arg === ANY) continue
      const first = when?.locals.includes(arg) ? (feature.args[args.indexOf(arg)] as Arg) : arg
      const second = feature.args[at] as Arg
      if (assuming ? !equalities.assume(first, second) : equalities.find(first) !== equalities.find(second))
        return false
    }
    return true
  }

  private build(vertex: Vertex, contacts: readonly Contact[]): Transition | undefined {
    const { operator } = vertex
    const { guards } = this
    this.budget.tick(4 + contacts.length + operator.conditions.length)
    let sets = 0
    let clears = 0
    for (const contact of contacts) {
      if (contact.isHit && contact.effect.positive) sets |= contact.bit
      else if (contact.isHit) clears |= contact.bit
      else if (!contact.effect.when && this.equate(contact, false)) return undefined
    }
    if ((sets | clears) === 0 || !guards.isConsistent()) return undefined
    if (guards.wishes) guards.wishes = []
    let guard = both(this.freshness(operator.fresh), guards.query(operator, true, NO_RENAMING))
    for (const contact of contacts) if (contact.effect.when) guard = both(guard, this.loopGuard(contact))
    return guard === false ? undefined : { vertex, guard, sets, clears, wishes: guards.wishes }
  }

  /** A conditional effect hits only where its condition may hold, and misses its own row only where that may fail. */
  private loopGuard(contact: Contact): Guard {
    const { effect, feature, isHit } = contact
    const { when, args } = effect
    if (!when || !this.equate(contact, false)) return true
    const values = args.flatMap((arg, at) =>
      when.locals.includes(arg) ? [[arg, feature.args[at] as Arg] as const] : [],
    )
    return this.guards.query(when, isHit, new Map(values))
  }

  /** Nothing is true yet of an entity that is about to be created, and it is none that the model names. */
  private freshness(fresh: readonly Arg[]): Guard {
    if (fresh.length === 0) return true
    const { equalities } = this
    const entities = fresh.map((variable) => equalities.find(variable))
    const isAboutOne = ({ args }: Feature): boolean => args.some((arg) => entities.includes(equalities.find(arg)))
    const bits = this.features.reduce(
      (found, feature, index) => (isAboutOne(feature) ? found | (1 << index) : found),
      0,
    )
    return entities.every(isVariable) && allClear(bits)
  }
}
