// Which findings are new, grown, closed or accepted.

import {
  type Acceptance,
  type Audit,
  type AuditCounts,
  type AuditFinding,
  isAtLeast,
  type JudgedAudit,
  type JudgedFinding,
  type KnownFinding,
  SEVERITIES,
} from '../api/audit'
import type { Unknown } from '../api/result'

function without(names: readonly string[], known: Iterable<string>): string[] {
  const gone = new Set(known)
  return names.filter((name) => !gone.has(name))
}

/** A finding that was kept without sources was of a model's leak as a whole, and so stands for them all. */
function sourcesKnown(known: KnownFinding, finding: AuditFinding): readonly string[] {
  return known.sources.length > 0 ? known.sources : finding.sources
}

/** Sources that only moved here from another cause, which was as bad, are no news: a fix must not read as a fault. */
function changeOf(finding: AuditFinding, earlier: readonly KnownFinding[]): Pick<JudgedFinding, 'change' | 'gained'> {
  const same = earlier.find(({ id }) => id === finding.id)
  const asBad = earlier.filter(
    ({ target, severity }) => target === finding.target && isAtLeast(severity, finding.severity),
  )
  const known = [...asBad, ...(same ? [same] : [])].flatMap((each) => sourcesKnown(each, finding))
  const gained = without(finding.sources, known)
  if (!same) return gained.length > 0 || finding.sources.length === 0 ? { change: 'new' } : {}
  return gained.length > 0 || !isAtLeast(same.severity, finding.severity) ? { change: 'grown', gained } : {}
}

/** An acceptance is of what was seen: it lapses when the finding gains a source or gets worse. */
function acceptanceOf(finding: AuditFinding, all: readonly Acceptance[]): Pick<JudgedFinding, 'accepted' | 'outgrew'> {
  const acceptance = all.find(({ id }) => id === finding.id)
  if (!acceptance) return {}
  const { reason, createdAt, severity } = acceptance
  const sources = sourcesKnown(acceptance, finding)
  const holds = isAtLeast(severity, finding.severity) && without(finding.sources, sources).length === 0
  return { [holds ? 'accepted' : 'outgrew']: { reason, createdAt } }
}

/**
 * A finding whose target is now undecided may still be there. So is one with a source that is as badly exposed under
 * another cause, or under a target that is worth everything.
 */
function closedSince(earlier: readonly AuditFinding[], { findings, undecided, targets }: Audit): AuditFinding[] {
  const everything = targets.filter(({ isEverything }) => isEverything).map(({ id }) => id)
  const hasMoved = ({ target, severity, sources }: AuditFinding): boolean => {
    const asBad = findings.filter(
      (each) => [target, ...everything].includes(each.target) && isAtLeast(each.severity, severity),
    )
    const stillExposed = new Set(asBad.flatMap((each) => each.sources))
    return sources.some((source) => stillExposed.has(source))
  }
  return earlier.filter(
    (finding) =>
      !findings.some(({ id }) => id === finding.id) &&
      !undecided.some(({ target }) => [finding.target, ALL_TARGETS].includes(target)) &&
      !hasMoved(finding),
  )
}

/** Stands for the targets of an audit that looked at none. */
export const ALL_TARGETS = '*'

/** An audit that was ended from outside, with what it had by then. */
export function stoppedAudit(unknown: Unknown, soFar?: Audit): Audit {
  if (soFar)
    return {
      ...soFar,
      undecided: soFar.undecided.map((each) => (each.sources.length > 0 ? each : { ...each, unknown })),
    }
  const undecided = [{ target: ALL_TARGETS, title: 'The audit was stopped before it had begun.', sources: [], unknown }]
  const lists = { findings: [], targets: [], missing: [], privileged: [], assumptions: [], warnings: [] }
  return { ...lists, undecided, sourceCount: 0, conditions: {}, milliseconds: 0 }
}

export function judgeAudit(
  audit: Audit,
  acceptances: readonly Acceptance[],
  earlier?: Pick<Audit, 'findings'> & Partial<Audit>,
): JudgedAudit {
  const exempted = earlier?.privileged ? without(audit.privileged, earlier.privileged) : []
  return {
    ...audit,
    findings: audit.findings.map((finding) => ({
      ...finding,
      ...(earlier && changeOf(finding, earlier.findings)),
      ...acceptanceOf(finding, acceptances),
    })),
    ...(earlier && { closed: closedSince(earlier.findings, audit) }),
    warnings: [
      ...(exempted.length > 0 ? [`Now taken to be privileged, and so no longer audited: ${exempted.join(', ')}.`] : []),
      ...audit.warnings,
    ],
  }
}

export function countsOf({ findings, closed = [], undecided }: JudgedAudit): AuditCounts {
  const open = findings.filter(({ accepted }) => !accepted)
  const bySeverity = SEVERITIES.map((severity) => [severity, open.filter((each) => each.severity === severity).length])
  return {
    open: Object.fromEntries(bySeverity),
    accepted: findings.length - open.length,
    new: open.filter(({ change }) => change).length,
    closed: closed.length,
    undecided: undecided.length,
  }
}
