import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64'
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus'
import {
  type Binding,
  eachLiteral,
  effectVariables,
  emptyBinding,
  type Literal,
  type Operator,
  slotOf,
} from '../../compile/conditions'
import { mayCoincide } from '../../compile/regress'
import type { Atom } from '../../core/atoms'
import type { StoredFact } from '../../core/relations'
import { Solver } from '../../solve/solver'
import { type Step, stepOf } from '../../solve/world'
import { runStep } from '../../task/steps'
import type { Task } from '../../task/task'
import type { StateSet } from './state-set'

const WALKS = 10
const TRIES_PER_WALK = 40
const MOST_CHOICES = 6

/** A state that can really be reached, as a step from another. */
export interface Sample {
  readonly parent?: Sample
  readonly step?: Step
  readonly changes: readonly StoredFact[]
  readonly added: readonly StoredFact[]
  readonly created: number
  readonly children: Sample[]
}

/** A tree of reachable states, against which guesses at invariants are tried. The world must be in the start state. */
export class Samples {
  readonly start: Sample = { changes: [], added: [], created: 0, children: [] }
  private walks = 0
  private readonly random: () => number

  constructor(
    private readonly task: Task,
    seed: number,
  ) {
    const generator = xoroshiro128plus(seed)
    this.random = (): number => uniformFloat64(generator)
  }

  /** Takes random walks. A step often reuses an entity of the last few, since that is how rare states arise. */
  wander(operators: readonly Operator[]): void {
    const { world, solver } = this.task
    const pick = <Item>(items: readonly Item[]): Item | undefined => items[Math.floor(this.random() * items.length)]
    const walk = (): void => {
      const recent: Atom[] = []
      let sample = this.start
      for (let tries = 0; tries < TRIES_PER_WALK; tries++) {
        const operator = pick(operators)
        if (!operator) return
        const [wanted, choices] = [effectVariables(operator), [] as Step[]]
        const gather = (binding: Binding): boolean =>
          solver.each(operator, binding, wanted, () => choices.push(stepOf(operator, binding)) >= MOST_CHOICES)
        for (let hints = 3; hints > 0 && choices.length === 0 && recent.length > 0 && wanted.length > 0; hints--) {
          gather(world.opening(operator).with(slotOf(pick(wanted) as number), pick(recent.slice(-8)) as Atom))
        }
        if (choices.length === 0) gather(world.opening(operator))
        const step = pick(choices)
        if (step) recent.push(...step.args)
        sample = (step && this.take(sample, step)) ?? sample
      }
    }
    while (this.walks < WALKS) {
      this.walks++
      world.tentatively(walk)
    }
  }

  /** A sample that is in the set of states, among those from the given one on. */
  find(states: StateSet, from = this.start): Sample | undefined {
    const { world, budget } = this.task
    const solver = new Solver(budget)
    const triggers: [Literal, boolean][] = []
    for (const condition of states.conditions)
      eachLiteral(condition, (found, positive) => found.dynamic && triggers.push([found, positive]))
    const mayBringAbout = ({ changes, added }: Sample): boolean =>
      changes.some((fact) =>
        triggers.some(
          ([{ relation, args }, positive]) =>
            relation === fact.relation && mayCoincide(args, fact.row) && added.includes(fact) === positive,
        ),
      )
    const holds = (): boolean => solver.first(states, emptyBinding(states.slots), true) !== undefined
    return this.at(from, () => {
      if (holds()) return from
      const open = from.children.map((sample) => ({ sample, mark: world.mark() }))
      for (let next = open.pop(); next; next = open.pop()) {
        const { sample, mark } = next
        budget.tick(1 + sample.changes.length)
        world.rollback(mark)
        world.toggle(sample.changes)
        if (mayBringAbout(sample) && holds()) return sample
        for (const child of sample.children) open.push({ sample: child, mark: world.mark() })
      }
      return undefined
    })
  }

  /** Adds the state after the step that `choose` picks with the world in the sample's state. */
  extend(sample: Sample, choose: () => Step | undefined): Sample | undefined {
    return this.at(sample, () => {
      const step = choose()
      return step && this.take(sample, step)
    })
  }

  /** Runs it with the world in the sample's state. */
  at<Result>(sample: Sample, run: () => Result): Result {
    const { world } = this.task
    return world.tentatively(() => {
      for (const { changes } of pathTo(sample)) world.toggle(changes)
      world.created = sample.created
      return run()
    })
  }

  private take(parent: Sample, step: Step): Sample | undefined {
    const changes = runStep(this.task, step)
    if (!changes) return undefined
    const added = changes.filter(({ present }) => present)
    const sample = { parent, step, changes, added, created: this.task.world.created, children: [] }
    parent.children.push(sample)
    return sample
  }
}

export function pathTo(sample: Sample): Sample[] {
  const path: Sample[] = []
  for (let at: Sample | undefined = sample; at?.parent; at = at.parent) path.push(at)
  return path.reverse()
}
