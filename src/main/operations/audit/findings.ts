// From who can get what to a short ranked list: one finding for each cause.

import { createHash } from 'node:crypto'
import type { AuditFinding, Severity } from '../../../shared/api/audit'
import type { Question } from '../../../shared/api/question'
import { byEffort, byExploitsAndVictims, type Effort } from '../../../shared/api/who'
import { formatCount, inWords, plural } from '../../../shared/reports/words'
import type { Actor, Target, Way, Worth } from '../../families/actors'

/** The sources that can get one target. */
export interface TargetWays {
  readonly target: Target
  readonly ways: ReadonlyMap<string, Way>
  readonly unaided: ReadonlyMap<string, Way>
  /** A user marked it, and so wants to hear of it even from those who can get everything. */
  readonly isMarked?: boolean
}

interface Pair {
  readonly actor: Actor
  readonly way: Way
  readonly score: number
}

const KINDS = ['ways', 'unaided'] as const
type Kind = (typeof KINDS)[number]

const POINTS: Record<Worth, number> = { everything: 3, high: 2, medium: 1, low: 0 }
const MOST_LOST_TO_LUCK = 2

export function findingId(target: string, cause: string): string {
  return createHash('sha256')
    .update(JSON.stringify([target, cause]))
    .digest('hex')
    .slice(0, 12)
}

function scoreOf(
  { target, isMarked }: TargetWays,
  { exposure, isUntrusted }: Actor,
  { exploits = 0, victims = 0 }: Way,
): number {
  const luck = Math.min(exploits + victims, MOST_LOST_TO_LUCK)
  return POINTS[isMarked ? 'everything' : target.worth] + (isUntrusted ? 2 : exposure ? 1 : 0) - luck
}

function severityOf(score: number): Severity {
  return score >= 4 ? 'critical' : score === 3 ? 'high' : score === 2 ? 'medium' : 'low'
}

function isByDesign({ heldByDesign }: Target, name: string, { steps }: Way): boolean {
  return steps === 0 && (heldByDesign === true || !!heldByDesign?.includes(name))
}

/** For each source that can get everything: by which target most cheaply, the earlier of equals. */
function cheapestToEverything(exposures: readonly TargetWays[], kind: Kind): Map<string, { target: Target; way: Way }> {
  const cheapest = new Map<string, { target: Target; way: Way }>()
  for (const { target, [kind]: ways } of exposures.filter((each) => each.target.worth === 'everything')) {
    for (const [name, way] of ways) {
      const known = cheapest.get(name)
      if (!known || byEffort(way, known.way) < 0) cheapest.set(name, { target, way })
    }
  }
  return cheapest
}

export function effortSentence({ steps, exploits, victims = 0 }: Effort): string {
  if (exploits === undefined) return plural(steps, 'step')
  const flaws = exploits === 1 ? 'a flaw in one program' : `flaws in ${exploits} programs`
  const given = [exploits > 0 && flaws, victims > 0 && (victims === 1 ? 'a victim' : `${victims} victims`)].filter(
    Boolean,
  )
  return `${plural(steps, 'step')}${given.length > 0 ? `, given ${given.join(' and ')}` : ', by the policy alone'}`
}

function detailOf(pairs: readonly Pair[], noun: string): string {
  const [{ actor, way }] = pairs as [Pair]
  const counts = new Map<string, number>()
  for (const { exposure } of pairs.map((each) => each.actor)) {
    if (exposure && exposure !== noun) counts.set(exposure, (counts.get(exposure) ?? 0) + 1)
  }
  const effort = way.steps === 0 ? 'The policy grants it outright.' : `${actor.name} needs ${effortSentence(way)}.`
  if (counts.size === 0) return effort
  if (pairs.length === 1) return `${effort} Exposed as: ${actor.exposure}.`
  return `${effort} Among them: ${inWords([...counts].map(([exposure, count]) => plural(count, exposure)))}.`
}

export function subjectOf([first, second, ...rest]: readonly string[], noun: string): string {
  if (rest.length > 0) return `${first} and ${formatCount(rest.length + 1)} other ${noun}s`
  return second === undefined ? `${first}` : `${first} and ${second}`
}

/** `sources` are in order of how telling they are, and `noun` is what they are called. */
export function rankFindings(
  exposures: readonly TargetWays[],
  sources: readonly Actor[],
  noun: string,
  conditions: Question,
): AuditFinding[] {
  const almighty = {
    ways: cheapestToEverything(exposures, 'ways'),
    unaided: cheapestToEverything(exposures, 'unaided'),
  }
  const isCovered = ({ target, isMarked }: TargetWays, kind: Kind, name: string, way: Way): boolean => {
    const worst = almighty[kind].get(name)
    if (!worst || worst.target === target || isMarked) return false
    return target.worth === 'everything' || byExploitsAndVictims(worst.way, way) <= 0
  }

  const ranked = exposures.flatMap((exposure) => {
    const { target } = exposure
    const byCause = new Map<string, Pair[]>()
    for (const actor of sources) {
      for (const kind of KINDS) {
        const way = exposure[kind].get(actor.name)
        if (!way || isByDesign(target, actor.name, way) || isCovered(exposure, kind, actor.name, way)) continue
        const cause = way.steps === 0 ? '' : `through ${way.through ?? ''}`
        const pairs = byCause.get(cause) ?? []
        if (pairs.at(-1)?.actor !== actor) pairs.push({ actor, way, score: scoreOf(exposure, actor, way) })
        byCause.set(cause, pairs)
      }
    }
    return [...byCause].map(([cause, pairs]) => {
      pairs.sort(
        (a, b) =>
          b.score - a.score || Number(!a.actor.isUntrusted) - Number(!b.actor.isUntrusted) || byEffort(a.way, b.way),
      )
      const [{ actor, way, score }] = pairs as [Pair]
      const { steps, exploits, victims, route, aim, without } = way
      const names = pairs.map((pair) => pair.actor.name)
      const through = steps > 0 ? way.through : undefined
      const finding: AuditFinding = {
        id: findingId(target.id, cause),
        severity: severityOf(score),
        title: `${subjectOf(names, noun)} can ${steps === 0 ? 'already ' : ''}${target.phrase}${through ? ` through ${through}` : ''}.`,
        detail: detailOf(pairs, noun),
        sources: names,
        target: target.id,
        ...{ through, steps, exploits, victims, route },
        question: {
          from: actor.name,
          ...aim,
          ...conditions,
          ...(without && { exclude: [...(conditions.exclude ?? []), ...without] }),
        },
      }
      return {
        finding,
        score,
        worth: POINTS[target.worth],
        exposed: pairs.filter((pair) => pair.score === score).length,
      }
    })
  })
  return ranked
    .sort((a, b) => b.score - a.score || b.worth - a.worth || b.exposed - a.exposed)
    .map(({ finding }) => finding)
}
