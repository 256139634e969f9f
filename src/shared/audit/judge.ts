// Puts the changes of an audit's exposures in terms of findings: which are new, grown, shrunk, closed or accepted.

import {
  type Acceptance,
  ANYONE,
  type Audit,
  type AuditChanges,
  type AuditCounts,
  type AuditFinding,
  type Baseline,
  type ExposureChange,
  type JudgedAudit,
  type JudgedFinding,
  SEVERITIES,
} from '../api/audit'
import type { Unknown } from '../api/result'
import { byExploitsAndVictims } from '../api/who'
import { groupBy } from '../group-by'
import { acceptancesIn } from './acceptances'
import {
  ALL_TARGETS,
  allExposures,
  compareExposures,
  type ExposureRecord,
  exposureOf,
  exposuresByFinding,
  type Pair,
  pairKey,
  pairsOf,
  recordOf,
  withParts,
  worthEverything,
} from './exposures'
import { recordOfFindings, withUnrecorded } from './findings-only'
import { concerns, hidingGaps, judgeGaps } from './gaps'
import { wholesIn } from './parts'
import { uncomparedIn } from './uncompared'

export function isWorse({ change }: ExposureChange): boolean {
  return change === 'new' || change === 'easier'
}

/** Whether it asks for a decision: it is not accepted, and if it is expected, it has got worse. */
export function isOpen({ accepted, expected, change }: JudgedFinding): boolean {
  return !accepted && (expected === undefined || change !== undefined)
}

/** For an audit of format 2: its findings' exposures, each at no more than is known of its cost. */
function withExposures(audit: Audit): Audit {
  if (audit.exposures) return audit
  const record = recordOfFindings(audit.findings, audit)
  const exposures = record.pairs.map((pair) => {
    const { least, most = { steps: Number.MAX_SAFE_INTEGER, exploits: Number.MAX_SAFE_INTEGER } } = record.costOf(
      pair,
    ) ?? { least: { steps: 0 } }
    return exposureOf(pair.source, pair.target, most, least)
  })
  return { ...audit, exposures }
}

function recordIn(earlier: Baseline, audit: Audit): ExposureRecord {
  return earlier.exposures && audit.exposures
    ? withParts(recordOf(allExposures(earlier)), earlier, audit)
    : withUnrecorded(recordOfFindings(earlier.findings, audit), audit, earlier.privileged)
}

function changeOf(
  { id, target }: AuditFinding,
  worsened: ExposureChange[],
  earlier: Baseline,
): Pick<JudgedFinding, 'change' | 'gained' | 'worsened' | 'isRegrouped'> {
  const wasThere = [...earlier.findings, ...(earlier.byDesign ?? [])].some((each) => each.id === id)
  if (worsened.length === 0) return wasThere ? {} : { isRegrouped: true }
  const gained = worsened.flatMap((each) => (each.change === 'new' && each.target === target ? each.source : []))
  return wasThere ? { change: 'grown', gained, worsened } : { change: 'new', worsened }
}

/** A finding is not closed while one of its sources gets everything with as few exploits and victims. */
function improvements(
  earlier: Baseline,
  changes: readonly ExposureChange[],
  audit: Audit,
): Omit<AuditChanges, 'changes'> {
  const byKey = new Map(changes.map((each) => [pairKey(each), each]))
  const everything = worthEverything(audit.targets)
  const toEverything = groupBy(
    allExposures(audit).filter(({ target }) => everything.has(target)),
    ({ source }) => source,
  )
  const lists: Omit<AuditChanges, 'changes'> = { closed: [], shrunk: [], unasked: [] }
  for (const finding of earlier.findings) {
    const own = pairsOf(finding).map((pair) => byKey.get(pairKey(pair)))
    const those = (change: ExposureChange['change']): ExposureChange[] =>
      own.filter((each): each is ExposureChange => each?.change === change)
    const [gone, harder] = [those('gone'), those('harder')]
    const isAsExposed = ({ source, before }: ExposureChange): boolean =>
      toEverything.get(source)?.some((each) => byExploitsAndVictims(each.atLeast ?? each, before ?? finding) <= 0) ??
      false
    const named = (some: readonly ExposureChange[]): string[] =>
      some.flatMap(({ source }) => (source === ANYONE ? [] : source))
    if (gone.length === own.length && !gone.some(isAsExposed)) lists.closed.push(finding)
    else if (gone.length + harder.length > 0)
      lists.shrunk.push({ ...finding, lost: named(gone), harder: named(harder) })
    else if (those('unasked').length === own.length) lists.unasked.push(finding)
  }
  return lists
}

/** The earlier findings of which nothing is left, and which are not closed since a gap may hide them. */
function hiddenIn(audit: Audit, earlier: Baseline): Pick<AuditChanges, 'hidden'> {
  const hiding = hidingGaps(judgeGaps(audit, earlier))
  if (hiding.length === 0) return {}
  const wholes = wholesIn(earlier.targets)
  const left = new Set(allExposures(audit).map(pairKey))
  const isHidden = (pair: Pair): boolean =>
    !left.has(pairKey(pair)) &&
    hiding.some((gap) => concerns(gap, { ...pair, target: wholes.get(pair.target) ?? pair.target }))
  const listed = new Set(audit.findings.map(({ id }) => id))
  const hidden = earlier.findings.filter((finding) => !listed.has(finding.id) && pairsOf(finding).every(isHidden))
  return hidden.length > 0 ? { hidden } : {}
}

/** An audit that was ended from outside, with what it had by then. */
export function stoppedAudit(unknown: Unknown, soFar?: Audit): Audit {
  if (soFar)
    return {
      ...soFar,
      undecided: soFar.undecided.map((each) => (each.sources.length > 0 ? each : { ...each, unknown })),
    }
  const undecided = [{ target: ALL_TARGETS, title: 'The audit was stopped before it had begun.', sources: [], unknown }]
  const lists = { findings: [], exposures: [], targets: [], missing: [], privileged: [], assumptions: [], warnings: [] }
  return { ...lists, undecided, sourceCount: 0, conditions: {}, milliseconds: 0 }
}

export function judgeAudit(audit: Audit, acceptances: readonly Acceptance[], earlier?: Baseline): JudgedAudit {
  if (!earlier && acceptances.length === 0) return audit
  const tabled = withExposures(audit)
  const exposuresOf = exposuresByFinding(tabled)
  const uncompared = earlier && uncomparedIn(tabled, earlier, exposuresOf)
  const changes =
    earlier && compareExposures(earlier, recordIn(earlier, audit), tabled).filter((each) => !uncompared?.has(each))
  const worse = new Map(changes?.filter(isWorse).map((each) => [pairKey(each), each]))
  const standingOf = acceptancesIn(tabled, acceptances, exposuresOf)
  const judged = (finding: AuditFinding): JudgedFinding => {
    const worsened = exposuresOf.get(finding.id)?.flatMap((each) => worse.get(pairKey(each)) ?? []) ?? []
    const isCompared = earlier && (worsened.length > 0 || !uncompared?.findings.has(finding.id))
    return { ...finding, ...(isCompared && changeOf(finding, worsened, earlier)), ...standingOf(finding) }
  }
  const byDesign = worse.size > 0 ? (audit.byDesign ?? []).map(judged).filter(({ change }) => change) : []
  return {
    ...audit,
    undecided: [...audit.undecided, ...(uncompared?.undecided ?? [])],
    findings: [...audit.findings.map(judged), ...byDesign],
    ...(audit.byDesign && { byDesign: audit.byDesign.filter(({ id }) => !byDesign.some((each) => each.id === id)) }),
    ...(changes && {
      changes,
      ...improvements(earlier, changes, tabled),
      ...hiddenIn(tabled, earlier),
      ...judgeGaps(audit, earlier),
    }),
  }
}

export function countsOf(audit: JudgedAudit): AuditCounts {
  const { findings, closed = [], shrunk = [], unasked = [], undecided, gaps, assumed } = audit
  const open = findings.filter(isOpen)
  const accepted = findings.filter((finding) => finding.accepted).length
  const bySeverity = SEVERITIES.map((severity) => [severity, open.filter((each) => each.severity === severity).length])
  return {
    open: Object.fromEntries(bySeverity),
    accepted,
    expected: findings.length - open.length - accepted,
    new: open.filter(({ change }) => change).length,
    closed: closed.length,
    shrunk: shrunk.length,
    unasked: unasked.length,
    undecided: undecided.length,
    ...(gaps && { gaps: gaps.length }),
    ...(assumed && { assumed: assumed.length }),
  }
}
