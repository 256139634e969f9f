import type { Acceptance, Audit, AuditFinding, FixEffect } from '../api/audit'
import { countsOf, isOpen, isWorse, judgeAudit } from './judge'

/** What a change does, from the audits without it and with it. It is about the routes that are followed, whatever the gaps. */
export function effectOf(before: Audit, after: Audit, acceptances: readonly Acceptance[] = []): FixEffect {
  const judged = judgeAudit({ ...after, gaps: undefined, assumed: undefined }, acceptances, before)
  const { changes = [], closed = [], shrunk = [], findings } = judged
  const sources = new Set(before.exposures?.map(({ source }) => source))
  // An actor that the change confines becomes a source. What it could do all along is no rise in the count.
  const privileged = new Set(before.narrowedTo ? [] : before.privileged)
  const left = after.exposures?.filter(({ source }) => !privileged.has(source)) ?? []
  const gone = changes.filter(({ source, change }) => change === 'gone' && sources.has(source))
  const idsOf = (some: readonly AuditFinding[]): string[] => some.map(({ id }) => id)
  const listed = new Set(idsOf(findings))
  // A cut changes no finding's id, so one that is listed no more has lost its cause.
  const uncaused = shrunk.filter(({ id, harder }) => !listed.has(id) && harder.length > 0)
  return {
    closes: idsOf(closed),
    shrinks: idsOf(shrunk),
    removesCauseOf: idsOf(uncaused),
    targets: before.targets.flatMap(({ id }) => {
      const lost = gone.filter(({ target }) => target === id).length
      return lost > 0 ? { id, lost, left: left.filter(({ target }) => target === id).length } : []
    }),
    remaining: countsOf(judged).open,
    regrouped: findings.filter((each) => each.isRegrouped && isOpen(each)).length,
    exposures: { before: before.exposures?.length ?? 0, after: left.length },
    worsens: changes.filter(isWorse),
  }
}

/** What some steps of a plan, at least one, do together. */
export function joinEffects(effects: readonly FixEffect[]): FixEffect {
  const [first, last] = [effects[0], effects.at(-1)] as [FixEffect, FixEffect]
  const closes = effects.flatMap((each) => each.closes)
  const unclosed = (ids: readonly string[]): string[] => [...new Set(ids)].filter((id) => !closes.includes(id))
  const targets = new Map<string, FixEffect['targets'][number]>()
  for (const { id, lost, left } of effects.flatMap((each) => each.targets))
    targets.set(id, { id, lost: lost + (targets.get(id)?.lost ?? 0), left })
  return {
    closes,
    shrinks: unclosed(effects.flatMap((each) => each.shrinks)),
    removesCauseOf: unclosed(effects.flatMap((each) => each.removesCauseOf)),
    targets: [...targets.values()],
    remaining: last.remaining,
    regrouped: last.regrouped,
    exposures: { before: first.exposures.before, after: last.exposures.after },
    worsens: effects.flatMap((each) => each.worsens),
  }
}
