import { ANYONE, type AuditFinding, type Exposure, SEVERITIES, type UndecidedTarget } from '../../../shared/api/audit'
import { allGaps, gapLists, isOnlyIncomplete, type SourcedGap } from '../../../shared/api/gaps'
import type { CheckResult, Question } from '../../../shared/api/question'
import { byEffort } from '../../../shared/api/who'
import { exposureOf } from '../../../shared/audit/exposures'
import { hasGapFor } from '../../../shared/audit/gaps'
import { actorTerms } from '../../../shared/families/together'
import { besidesGaps, withAssumed } from '../../../shared/reports/gap-words'
import { inWords, plural } from '../../../shared/reports/words'
import type { Concern, Way, Ways } from '../../families/actors'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'
import { actorsNamed } from '../who/actors'
import { WayFinder } from '../who/ways'
import { effortSentence, subjectOf } from './finding-words'
import { findingId } from './findings'
import { MOST_SHARE, type Scope, type Stage } from './of-actors'

/** What is known of one leak so far. */
interface Inquiry {
  readonly concern: Concern
  /** Whether it is about actors, who can be listed. */
  readonly hasActors: boolean
  /** Whether it can happen at all. */
  result?: CheckResult
  /** For whom. */
  ways?: Ways
}

/**
 * As `auditActors`, for a policy that names its own leaks: each is one finding. Every leak gets its verdict before any
 * time goes into listing those whom it affects.
 */
export function* auditLeaks(
  policy: Policy,
  conditions: Question,
  scope: Scope,
  budget: SharedBudget,
): Generator<() => Stage> {
  const finder = new WayFinder(policy, conditions, budget)
  const { actors } = finder
  const { noun } = actorTerms(policy.kind)
  const among = scope.from === undefined ? undefined : actorsNamed(actors, [scope.from])
  const listable = new Set(actors.targets().found.map(({ id }) => id))
  const inquiries = (policy.concerns?.() ?? [])
    .filter(({ leak }) => scope.targets?.includes(leak) ?? true)
    .map((concern): Inquiry => ({ concern, hasActors: listable.has(concern.leak) }))

  const stage = (): Stage => {
    const findings = inquiries.flatMap((inquiry) => findingOf(inquiry, conditions, noun) ?? [])
    const undecided = inquiries.flatMap((inquiry) => doubtOf(inquiry, findings, noun, budget) ?? [])
    const begun = inquiries.filter(({ result, ways }) => result ?? ways)
    const notes = [actors, ...inquiries.flatMap(({ result }) => result ?? [])]
    const lists = gapLists([...(actors.gaps ?? []), ...inquiries.flatMap(gapsOf)], conditions.assume)
    const exposures = findings.flatMap((finding) =>
      exposuresOf(finding, inquiries.find(({ concern }) => concern.leak === finding.target)?.ways),
    )
    return {
      findings: findings.sort(
        (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || byEffort(a, b),
      ),
      exposures,
      undecided,
      ...lists,
      targets: begun.map(({ concern: { leak, definition } }) => ({
        id: leak,
        phrase: `bring about ${leak}`,
        exposed: exposures.filter(({ target }) => target === leak).length,
        isDecided: !undecided.some(({ target }) => target === leak) && !hasGapFor(lists, leak),
        definition,
      })),
      ...{ missing: [], sourceCount: among?.size ?? actors.all.length, privileged: [], conditions },
      ...(among && { narrowedTo: [...among] }),
      assumptions: withAssumed(
        notes.flatMap(({ assumptions }) => assumptions),
        lists.assumed,
      ),
      warnings: besidesGaps([...new Set(notes.flatMap(({ warnings = [] }) => warnings))], lists.gaps),
    }
  }

  const asked = inquiries.filter(({ hasActors }) => !(hasActors && among))
  for (const [at, inquiry] of asked.entries()) {
    if (budget.isSpent) break
    const { leak } = inquiry.concern
    budget.phase = `Looking for the leak ${leak}`
    budget.covered = [`${at} of ${plural(asked.length, 'leak')} looked at.`]
    yield stage
    const isLast = at === asked.length - 1 && listable.size === 0
    inquiry.result = budget.decide(policy, { leak, ...conditions }, { share: isLast ? 1 : MOST_SHARE })
  }
  const listed = inquiries.filter(({ hasActors, result }) => hasActors && !hasNoRoute(result))
  for (const [at, inquiry] of listed.entries()) {
    if (budget.isSpent) break
    const { leak } = inquiry.concern
    budget.phase = `Asking for whom ${leak} can happen`
    yield stage
    inquiry.ways = finder.followedTo([{ leak }], { among, isAudit: true, share: 1 / (listed.length - at) })
  }
  yield stage
}

function hasNoRoute(result: CheckResult | undefined): boolean {
  return result !== undefined && (result.verdict === 'safe' || isOnlyIncomplete(result))
}

function gapsOf({ concern, result, ways }: Inquiry): SourcedGap[] {
  return [...allGaps(result), ...(ways?.gaps ?? [])].map((gap) => ({ ...gap, targets: [concern.leak] }))
}

function exposuresOf(finding: AuditFinding, ways: Ways | undefined): Exposure[] {
  const { sources, target } = finding
  return (sources.length > 0 ? sources : [ANYONE]).map((source) =>
    exposureOf(source, target, ways?.found.get(source) ?? finding),
  )
}

function findingOf(
  { concern, hasActors, result, ways }: Inquiry,
  conditions: Question,
  noun: string,
): AuditFinding | undefined {
  const { leak, sentence, severity } = concern
  const common = { id: findingId(leak, ''), severity, target: leak }
  const ranked = [...(ways?.found ?? [])].sort(([, a], [, b]) => byEffort(a, b))
  if (ranked.length > 0) {
    const [from, way] = ranked[0] as [string, Way]
    const { steps, exploits, victims, route } = way
    const sources = ranked.map(([name]) => name)
    const already = ranked.filter(([, each]) => each.steps === 0).map(([name]) => name)
    return {
      ...common,
      title: `${sentence}, for ${subjectOf(sources, noun)}.`,
      detail:
        steps === 0
          ? `It is so in the start state for ${subjectOf(already, noun)}.`
          : `For ${from} it takes ${effortSentence(way)}.`,
      ...{ sources, steps, exploits, victims, route },
      question: { leak, from, ...conditions },
    }
  }
  if (!result?.witness) return undefined
  const { witness, leaked = {}, exploits, victims } = result
  const effort = { steps: witness.length, exploits, victims }
  const values = Object.entries(leaked).map(([variable, value]) => `${variable} = ${value}`)
  const when = witness.length === 0 ? 'It is so in the start state' : `It takes ${effortSentence(effort)}`
  return {
    ...common,
    title: `${sentence}.`,
    detail: `${when}${values.length > 0 ? `, with ${inWords(values)}` : ''}.`,
    sources: hasActors ? Object.values(leaked).slice(0, 1) : [],
    ...effort,
    route: witness.map(({ command }) => command),
    question: { leak, ...conditions },
  }
}

function doubtOf(
  { concern: { leak }, hasActors, result, ways }: Inquiry,
  findings: readonly AuditFinding[],
  noun: string,
  budget: SharedBudget,
): UndecidedTarget | undefined {
  const isSettled = ways ? !ways.unknown : hasNoRoute(result) || (result?.verdict === 'unsafe' && !hasActors)
  if (isSettled) return undefined
  const unknown = ways?.unknown ?? result?.unknown ?? budget.outOfTime()
  if (!findings.some(({ target }) => target === leak))
    return { target: leak, title: `The leak ${leak} was neither found nor ruled out.`, sources: [], unknown }
  const sources = [...(ways?.undecided ?? [])]
  const others = sources.length > 0 ? subjectOf(sources, noun) : `other ${noun}s`
  return {
    target: leak,
    title: `It is not known whether the leak ${leak} can also happen for ${others}.`,
    sources,
    unknown,
  }
}
