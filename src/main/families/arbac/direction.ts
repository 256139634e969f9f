// In the Stoller format `A > B` makes B the senior role, but whoever writes a new file may well mean the opposite.

import type { Analysis } from '../../../shared/api/result'
import type { ArbacFile } from './syntax'

const REMEDY = 'Write `JUNIOR < SENIOR` to leave no doubt.'

export function directionWarnings({ reversible: [pair] }: ArbacFile): string[] {
  if (!pair) return []
  const [senior, junior] = pair.map(({ text }) => text)
  return [
    `\`${junior} > ${senior}\` is read as in the published policies of Stoller et al.: whoever holds ${senior} also holds ${junior}. ${REMEDY}`,
  ]
}

/** A safe answer stands only if it does with the other reading too. */
export function safeEitherWay<Result extends Analysis>(
  result: Result,
  file: ArbacFile,
  check: (other: ArbacFile) => Analysis,
): Result {
  if (result.verdict !== 'safe' || file.reversible.length === 0) return result
  const reversible = new Set(file.reversible)
  const hierarchy = file.hierarchy.map((pair): typeof pair => (reversible.has(pair) ? [pair[1], pair[0]] : pair))
  const { verdict } = check({ ...file, hierarchy, reversible: [] })
  if (verdict === 'safe') return result
  const { proof: _, ...rest } = result
  const covered = [`It is safe as the file is read, and ${verdict} if \`>\` has the senior role on its left.`]
  return { ...rest, verdict: 'unknown', unknown: { reason: 'inconclusive', covered, advice: REMEDY } } as Result
}
