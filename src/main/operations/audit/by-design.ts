// Findings for the exposures that an audit takes to be by design and does not show. A comparison shows them once they get worse.

import type { Audit, AuditFinding, Exposure, Severity } from '../../../shared/api/audit'
import type { Question } from '../../../shared/api/question'
import { byEffort } from '../../../shared/api/who'
import { exposuresByFinding, worthEverything } from '../../../shared/audit/exposures'
import type { Way, Worth } from '../../families/actors'
import { byName, groupBy } from '../../families/collections'
import { subjectOf } from './finding-words'
import { findingId } from './findings'
import type { TargetWays } from './reported-routes'

const SEVERITY_BY_WORTH: Record<Worth, Severity> = { everything: 'high', high: 'high', medium: 'medium', low: 'low' }

export function findingsByDesign(
  audit: Pick<Audit, 'findings' | 'targets'> & { exposures: Exposure[] },
  searched: readonly TargetWays[],
  noun: string,
  conditions: Question,
): AuditFinding[] {
  const shown = new Set<Exposure>()
  for (const own of exposuresByFinding(audit).values()) for (const exposure of own) shown.add(exposure)
  const everything = worthEverything(audit.targets)
  const hidden = audit.exposures
    .filter((each) => !shown.has(each))
    .sort((a, b) => byEffort(a, b) || byName(a.source, b.source))
  const named = [...groupBy(hidden, ({ source }) => source).values()].flatMap(
    (own) => own.find(({ target }) => everything.has(target)) ?? own,
  )
  const byTarget = groupBy(named, ({ target }) => target)
  return searched.flatMap(({ target, ways }) => {
    const sources =
      byTarget
        .get(target.id)
        ?.sort(byEffort)
        .map(({ source }) => source) ?? []
    const [from] = sources
    if (from === undefined) return []
    const { steps, exploits, victims, route, aim } = ways.get(from) as Way
    return {
      id: findingId(target.id, 'by design'),
      severity: SEVERITY_BY_WORTH[target.worth],
      title: `${subjectOf(sources, noun)} can ${target.phrase}.`,
      detail: 'It is listed only because it has changed.',
      expected: `${sources.length === 1 ? 'it is' : 'they are'} meant to have power of this kind`,
      ...{ sources, target: target.id, steps, exploits, victims, route },
      question: { from, ...aim, ...conditions },
    }
  })
}
