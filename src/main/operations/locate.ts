import { positionOf, type Span, textOf } from '../../shared/language/span'
import type { Policy } from '../families/policy'
import type { Finding } from '../families/rulebook'

/** A stretch of one line of a file. Columns count UTF-16 units from 1, and `endColumn` is just past the end. */
export interface Place {
  readonly file: string
  readonly line: number
  readonly column: number
  readonly endColumn: number
}

export interface PlacedRule {
  readonly text: string
  /** The indexes of the witness's steps that rely on it. */
  readonly steps: readonly number[]
  readonly place: Place
}

/** The span's first line. */
export function placeOf(span: Span): Place {
  const { line, column } = positionOf(span)
  const [first = ''] = textOf(span).split('\n', 1)
  return { file: span.source.name, line, column, endColumn: column + first.trimEnd().length }
}

/** The written rules that a witness relies on, one to a line, with the mildest to take out first. */
export function rulesBehind(policy: Policy, finding: Finding): PlacedRule[] {
  if (!policy.locate || !finding.witness) return []
  const switches = policy.rulebook().switches(finding)
  const byLine = new Map<string, PlacedRule>()
  for (const each of switches.toSorted((a, b) => (a.cost ?? Number.MAX_VALUE) - (b.cost ?? Number.MAX_VALUE))) {
    const span = policy.locate(each)
    if (!span) continue
    const place = placeOf(span)
    const key = `${place.line} ${place.file}`
    const known = byLine.get(key) ?? { text: each.name, steps: [], place }
    byLine.set(key, { ...known, steps: [...new Set([...known.steps, ...each.steps])] })
  }
  return [...byLine.values()]
}
