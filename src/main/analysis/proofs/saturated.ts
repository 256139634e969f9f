import { counted } from '../core/wording'
import type { Slice } from '../graph/slice'
import { chase, SUMMARY_KEYS, summaries } from '../saturation/creation'
import { type Plan, planFor } from '../saturation/plan'
import { programFor } from '../saturation/program'
import { Saturation } from '../saturation/saturation'
import type { Step } from '../solve/world'
import { isLeaked, runStep } from '../task/steps'
import type { Finding } from './finding'

const METHOD = 'saturation'

/** How created entities are treated: summed up by a key, which can prove safety, or one by one, which cannot. */
export const TREATMENTS = [...SUMMARY_KEYS, 'chase'] as const
export type Treatment = (typeof TREATMENTS)[number]

const KEYED: Record<Treatment, string> = {
  nothing: ', however many entities are created',
  'first creator': ', however many entities are created, each told apart by who began its line of creators',
  'all arguments': ', however many entities are created, each told apart by what it was created from',
  chase: '',
}

/** Derives all that may ever hold. Either the leak is not among it, or the steps behind it are worth a try. */
export class SaturatingSearch {
  /** The way to the leak, once one has been derived. */
  plan?: Plan
  /** Whether it has nothing more to give. */
  isSpent = false
  private made?: Saturation

  constructor(
    private readonly slice: Slice,
    readonly treatment: Treatment,
  ) {}

  get saturation(): Saturation {
    const { slice, treatment } = this
    const { atoms } = slice.task.store
    this.made ??= new Saturation(programFor(slice), treatment === 'chase' ? chase(atoms) : summaries(atoms, treatment))
    return this.made
  }

  decide(): Finding | undefined {
    const { saturation, treatment } = this
    const leak = saturation.run()
    if (!leak && treatment !== 'chase') {
      const creation = this.slice.creates ? KEYED[treatment] : ''
      const explanation = `Every fact that the leak depends on and that could ever come or go was derived (${counted(saturation.size, 'derivation')})${creation}. The leak is out of reach even with all of them at hand together.`
      return { proof: { method: METHOD, explanation } }
    }
    this.plan = leak && planFor(saturation, leak)
    const steps = this.plan && this.follow(this.plan)
    this.isSpent = true
    this.made = undefined
    return steps && { method: METHOD, steps, shortest: false }
  }

  /** Runs those of the steps that are allowed, until there is a leak. One that is refused gets another turn later. */
  private follow({ steps }: Plan): Step[] | undefined {
    const { task, goal } = this.slice.graph
    const taken: Step[] = []
    const created = new Set<number>()
    const take = (step: Step): boolean => {
      const fresh = step.args.filter((_, at) => step.command.parameters[at]?.isNew)
      // A summary can be created once only.
      if (fresh.some((atom) => created.has(atom)) || !runStep(task, step)) return false
      for (const atom of fresh) created.add(atom)
      taken.push(step)
      return true
    }
    return task.world.tentatively(() => {
      for (let waiting = steps; !isLeaked(task, goal); ) {
        const count = taken.length
        waiting = waiting.filter((step) => !isLeaked(task, goal) && !take(step))
        if (taken.length === count) return undefined
      }
      return taken
    })
  }
}
