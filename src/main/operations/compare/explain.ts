// Gives a comparison its outcome, and the changed rules that explain it.

import type { Comparison } from '../../../shared/api/comparison'
import type { Unknown } from '../../../shared/api/result'
import { isWorse } from '../../../shared/audit/judge'
import { joinNotes } from '../../../shared/families/reading-notes'
import type { Evidence } from '../../families/rulebook'
import { withGapsCompared } from './gaps'
import type { Outline, Sides } from './side'
import { joinChanges, stepChanges } from './step-changes'

/** Rules are sought behind this many changed transitions. With more, the policies have little in common. */
export const MOST_EXPLAINED_EDGES = 100

const KERNEL_MAY_DIFFER: Unknown = {
  reason: 'inconclusive',
  covered: ['The type rules allow no new transition.'],
  advice:
    'Roles, booleans, constraints or rules that the kernel checks have changed. Give a context to start from (--from), or compare by type rules alone (--semantics types).',
}

const ONLY_TARGETS: Unknown = {
  reason: 'inconclusive',
  covered: ['Nobody gains a way to a high-value target.'],
  advice:
    'With added steps and no start, only those targets are compared. Give a start (--from) to compare all that it can become.',
}

const DOUBTS = {
  typeRules: { unknown: KERNEL_MAY_DIFFER, sentence: 'Other changes may let the kernel allow more.' },
  targets: { unknown: ONLY_TARGETS, sentence: 'The changes may open something else.' },
} as const

export type Narrowing = keyof typeof DOUBTS

/** `narrowedTo`: the outline has looked at this alone, which is less than the question is about. */
export function explained(
  sides: Sides,
  { edges, actors: _, met, ...outline }: Outline,
  { maxRules, assume }: { maxRules: number; assume?: readonly string[] },
  narrowedTo?: Narrowing,
): Comparison {
  const { older, newer } = sides
  const evidence = (name: keyof Sides): Evidence => ({
    findings: outline.answers.flatMap((pair) => pair[name] ?? []),
    edges: edges?.[name].slice(0, MOST_EXPLAINED_EDGES) ?? [],
  })
  const differences =
    older.policy.kind === newer.policy.kind
      ? newer.policy.rulebook().changesSince(older.policy.rulebook(), evidence('older'), evidence('newer'), maxRules)
      : undefined
  const { gained, lost, permissions, exposures = [] } = outline
  const isOpened = gained.length > 0 || exposures.some(isWorse) || permissions?.listed.some(({ target }) => target)
  const isClosed = lost.length > 0 || exposures.some(({ change }) => change === 'gone' || change === 'harder')
  const read = joinNotes([newer.policy.notes, older.policy.notes])
  const steps = stepChanges(sides, { older: evidence('older'), newer: evidence('newer') }, maxRules)
  const changes = differences && joinChanges(steps, differences)
  // Taking a line out of a step can open as much as putting one in.
  const haveStepsChanged = newer.policy.addedSteps !== undefined && steps.added + steps.removed > 0
  const haveRulesChanged = differences !== undefined && differences.added + differences.removed > 0
  const isInDoubt = narrowedTo === 'targets' ? haveStepsChanged || haveRulesChanged : !differences?.opensNothing
  const doubt = narrowedTo && !isOpened && isInDoubt ? DOUBTS[narrowedTo] : undefined
  const unknown = doubt?.unknown ?? outline.unknown
  const caveat =
    doubt?.sentence ??
    (haveStepsChanged && !isOpened ? 'The added steps have changed, and may allow more than was compared.' : undefined)
  const comparison: Comparison = {
    outcome: isOpened ? 'opened' : unknown ? 'unknown' : isClosed ? 'closed' : 'same',
    ...outline,
    notes: [...new Set([...outline.notes, ...read.warnings])],
    assumptions: [...new Set([...outline.assumptions, ...read.assumptions])],
    summary: caveat ? `${outline.summary} ${caveat}` : outline.summary,
    ...(haveStepsChanged && { mayAllowMore: true }),
    ...(unknown && { unknown }),
    ...(changes && { changes }),
  }
  return withGapsCompared(sides, met, comparison, assume)
}
