import type { Proof } from '../../../../shared/api/result'
import { counted } from '../../core/wording'
import type { Vertex } from '../../graph/vertices'
import type { Task } from '../../task/task'
import { firstReasons } from '../explain'
import { SituationPrinter } from './print-situation'
import type { Situation } from './situation'

const METHOD = 'induction'

export function explainInduction(situations: readonly Situation[], leftOut: readonly Vertex[], task: Task): Proof {
  const claims = situations.map((each) => () => `It never happens that ${new SituationPrinter(task).situation(each)}.`)
  const reasons = firstReasons([...claims, ...leftOut.flatMap(({ refutation }) => refutation ?? [])])
  const [first = 'The leak contradicts itself or the static part of the model.'] = reasons
  const however = 'however many entities are created'
  const argument =
    situations.length > 1
      ? `It is one of ${counted(situations.length, 'situation')} that the leak could arise from. None holds at the start, and no command leads into them from outside, ${however}.`
      : `That is not so at the start, and no command can make it so, ${however}.`
  const explanation = situations.length > 0 ? `${first} ${argument}` : first
  return { method: METHOD, explanation, ...(reasons.length > 1 && { reasons }) }
}
