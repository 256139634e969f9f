import type { Proof } from '../../../shared/api/result'
import { counted } from '../core/wording'
import type { CDG } from '../graph/cdg'
import { isReachable } from '../graph/measure'
import type { Need } from '../graph/vertices'
import { describePattern } from '../task/describe'

const MOST_REASONS = 6

/** The first few distinct reasons, worded only as far as they are shown. */
export function firstReasons(all: readonly (() => string)[]): string[] {
  const reasons = new Set<string>()
  let worded = 0
  while (worded < all.length && reasons.size < MOST_REASONS) reasons.add((all[worded++] as () => string)())
  const more = worded < all.length ? [`${counted(all.length - worded, 'further way')} ruled out likewise.`] : []
  return [...reasons, ...more]
}

export function proofFrom(method: string, reasons: readonly string[], conclusion: string): Proof {
  const [first, ...others] = reasons
  if (first === undefined) return { method, explanation: conclusion }
  return others.length === 0
    ? { method, explanation: `${first} ${conclusion}` }
    : { method, explanation: `${first} ${conclusion}`, reasons: [...reasons] }
}

/** Why no path leads from the source to the sink. The graph must just have been measured. */
export function explainUnreachableSink(graph: CDG): Proof {
  const quoted = (need: Need): string => `\`${describePattern(need, graph.task)}\``
  const refutations: (() => string)[] = []
  const deadEnds: (() => string)[] = []
  const blocked = new Set([graph.sink])
  for (const need of blocked) {
    if (need.supporters?.length === 0 && need !== graph.sink) {
      deadEnds.push(() => `${quoted(need)} does not hold at the start, and no command can bring it about.`)
    }
    for (const { refutation, needs } of need.supporters ?? []) {
      const missing = needs.filter((each) => !isReachable(each))
      if (refutation) refutations.push(refutation)
      else if (!missing.some((each) => blocked.has(each)))
        blocked.add(missing.find((each) => each.supporters?.length === 0) ?? (missing[0] as Need))
    }
  }
  const [, nearest] = blocked
  const method = refutations.length > 0 ? 'projection' : 'slicing'
  const reasons = firstReasons([...refutations, ...deadEnds])
  if (!nearest && reasons.length === 0)
    return proofFrom(method, [], 'The static part of the model already rules the leak out.')
  if (reasons.length === 0) {
    const circle = `The leak needs ${quoted(nearest as Need)}, which does not hold at the start.`
    return proofFrom(
      method,
      [circle],
      `Each command that could lead there needs something that only such a command gives.`,
    )
  }
  return proofFrom(
    method,
    reasons,
    reasons.length > 1 ? 'Every other way to the leak is ruled out as well.' : 'Every way to the leak depends on that.',
  )
}
