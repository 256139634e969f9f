import type { CheckResult, Question } from '../../../shared/api/question'
import { effortOf, hasCosts } from '../../../shared/model/costs'
import type { Engine } from '../../../shared/model/engine'
import type { Model } from '../../../shared/model/model'
import { checkLeak, type Posing } from '../named-leaks'

/** As for any model with named leaks, but for those whom `from` names, and with what the witness takes. */
export function checkModel(model: Model, { from, ...rest }: Question, engine: Engine, posing: Posing): CheckResult {
  let isCheapest: boolean | undefined
  const analyse: Engine['analyse'] = (posed, leak) => {
    const { isCheapest: isProved, ...analysis } = engine.analyseCheapest(posed, leak)
    isCheapest = isProved
    return analysis
  }
  const result = checkLeak(model, rest, hasCosts(model) ? { ...engine, analyse } : engine, posing)
  if (from !== undefined) {
    result.question = { ...result.question, from }
    if (!result.witness) result.summary = result.summary.replace(/\.$/, () => ` for ${from}.`)
  }
  if (!result.witness || !hasCosts(model)) return result
  const { exploits, victims } = effortOf(result.witness)
  if (!isCheapest && exploits + victims > 0) {
    result.notes = [...(result.notes ?? []), 'A witness with fewer exploits or victims was not ruled out.']
  }
  return { ...result, exploits, victims }
}
