import { counted } from '../core/wording'
import type { Slice } from '../graph/slice'
import { chase, SUMMARY_KEYS, summaries } from '../saturation/creation'
import { type Plan, planFor, runPlan } from '../saturation/plan'
import { programFor } from '../saturation/program'
import { Saturation } from '../saturation/saturation'
import type { Finding } from './finding'

export const METHOD = 'saturation'

/** How created entities are treated: summed up by a key, which can prove safety, or one by one, which cannot. */
export const TREATMENTS = [...SUMMARY_KEYS, 'chase'] as const
export type Treatment = (typeof TREATMENTS)[number]

const KEYED: Record<Treatment, string> = {
  nothing: ', however many entities are created',
  'first creator': ', however many entities are created, each told apart by who began its line of creators',
  'all arguments': ', however many entities are created, each told apart by what it was created from',
  chase: '',
}

export function explainSaturation(size: number, treatment?: Treatment): string {
  return `Every fact that the leak depends on and that could ever come or go was derived (${counted(size, 'derivation')})${treatment ? KEYED[treatment] : ''}. The leak is out of reach even with all of them at hand together.`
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
    const { task, goal } = this.slice.graph
    const leak = saturation.run()
    if (!leak && treatment !== 'chase') {
      const explanation = explainSaturation(saturation.size, this.slice.creates ? treatment : undefined)
      return { proof: { method: METHOD, explanation } }
    }
    this.plan = leak && planFor(saturation, leak)
    const steps = this.plan && runPlan(this.plan, task, goal)
    this.isSpent = true
    this.made = undefined
    return steps && { method: METHOD, steps, shortest: false }
  }
}
