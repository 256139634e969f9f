import { type Arg, type Effect, isVariable } from '../../compile/conditions'
import { mayCoincide } from '../../compile/regress'
import { ANY } from '../../core/atoms'
import type { Budget } from '../../core/budget'
import type { Vertex } from '../../graph/vertices'
import type { Equalities, Feature } from './features'
import { type Guard, type GuardBuilder, join, NO_RENAMING } from './guards'

/** One way in which a vertex can change the features. */
export interface Transition {
  readonly vertex: Vertex
  readonly guard: Guard
  readonly sets: number
  readonly clears: number
  readonly wishes: readonly Feature[]
}

/** An effect that may be about a feature. */
interface Contact {
  readonly effect: Effect
  readonly feature: Feature
  readonly bit: number
}

/** Works out a vertex's transitions by assuming, for each contact in turn, that it is a hit or that it is a miss. */
export class TransitionBuilder {
  constructor(
    private readonly features: readonly Feature[],
    private readonly equalities: Equalities,
    private readonly guards: GuardBuilder,
    private readonly budget: Budget,
  ) {}

  of(vertex: Vertex): Transition[] {
    const contacts: Contact[] = []
    for (const effect of vertex.operator.effects) {
      this.features.forEach((feature, index) => {
        if (feature.relation === effect.relation && mayCoincide(effect.args, feature.args)) {
          contacts.push({ effect, feature, bit: 1 << index })
        }
      })
    }
    const transitions: Transition[] = []
    const decide = (hits: boolean[]): void => {
      this.budget.tick(4)
      const contact = contacts[hits.length]
      if (!contact) {
        const transition = hits.includes(true) ? this.build(vertex, contacts, hits) : undefined
        if (transition) transitions.push(transition)
        return
      }
      const { size } = this.equalities
      if (this.pairs(contact).every(([arg, term]) => this.equalities.assume(arg, term))) decide([...hits, true])
      this.equalities.withdrawTo(size)
      if (contact.effect.when || !this.isImplied(contact)) decide([...hits, false])
    }
    decide([])
    return transitions
  }

  /** What must be equal for a hit. A `for`'s own variables can differ from one feature to the next. */
  private pairs({ effect, feature }: Contact): [Arg, Arg][] {
    const pairs: [Arg, Arg][] = []
    effect.args.forEach((arg, at) => {
      const first = effect.when?.locals.includes(arg) ? (feature.args[effect.args.indexOf(arg)] as Arg) : arg
      if (arg !== ANY) pairs.push([first, feature.args[at] as Arg])
    })
    return pairs
  }

  private isImplied(contact: Contact): boolean {
    return this.pairs(contact).every(([arg, term]) => this.equalities.find(arg) === this.equalities.find(term))
  }

  private build(vertex: Vertex, contacts: readonly Contact[], hits: readonly boolean[]): Transition | undefined {
    const { operator } = vertex
    const { guards } = this
    this.budget.tick(2 * operator.conditions.length)
    guards.wishes = []
    const parts: Guard[] = [guards.isConsistent(), this.freshness(operator.fresh)]
    let [sets, clears] = [0, 0]
    for (const [at, contact] of contacts.entries()) {
      const { effect, feature, bit } = contact
      if (hits[at]) {
        if (effect.positive) sets |= bit
        else clears |= bit
      } else if (!this.isImplied(contact)) continue
      else if (!effect.when) return undefined
      const { when, args } = effect
      if (!when) continue
      const values = args.flatMap((arg, column) =>
        when.locals.includes(arg) ? [[arg, feature.args[column] as Arg] as const] : [],
      )
      parts.push(guards.query(when, hits[at] === true, new Map(values)))
    }
    if (parts.includes(false)) return undefined
    const guard = join(true, [...parts, guards.query(operator, true, NO_RENAMING)])
    return guard === false ? undefined : { vertex, guard, sets, clears, wishes: guards.wishes }
  }

  /** Nothing is true yet of an entity that is about to be created, and it is none that the model names. */
  private freshness(fresh: readonly Arg[]): Guard {
    if (fresh.length === 0) return true
    const { equalities } = this
    const entities = fresh.map((variable) => equalities.find(variable))
    if (!entities.every(isVariable)) return false
    const isAboutOne = ({ args }: Feature): boolean => args.some((arg) => entities.includes(equalities.find(arg)))
    return join(
      true,
      this.features.map((feature, index) => !isAboutOne(feature) || { bit: 1 << index, value: false }),
    )
  }
}
