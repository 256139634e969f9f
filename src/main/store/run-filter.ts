import type { RunFilter } from '../../shared/api/schemas'

const OUTCOMES: Record<NonNullable<RunFilter['outcome']>, string> = {
  safe: "verdict = 'safe'",
  unsafe: "verdict = 'unsafe'",
  unknown: "verdict = 'unknown' AND status = 'done'",
  active: "status IN ('queued', 'running')",
  none: "status IN ('cancelled', 'failed', 'interrupted')",
}

const SEARCHED = "concat_ws(' ', saved.name, summary, error, runs.notes, json_remove(runs.question, '$.snapshot'))"

/** A condition on `runs`, joined with `revisions` and with the question as `saved`. */
export function conditionOf(projectId: number, filter: RunFilter): { sql: string; values: unknown[] } {
  const words = filter.text?.split(/\s+/).filter(Boolean) ?? []
  const terms: [sql: string, value: unknown][] = [
    ['runs.project_id = ?', projectId],
    ['question_key = ?', filter.questionKey],
    ['number = ?', filter.revisionNumber],
    ['origin = ?', filter.origin],
    ['runs.created_at >= ?', filter.since],
    ...words.map((word): [string, unknown] => [`instr(lower(${SEARCHED}), lower(?))`, word]),
  ]
  const given = terms.filter(([, value]) => value !== undefined)
  return {
    sql: [...given.map(([sql]) => sql), ...(filter.outcome ? [OUTCOMES[filter.outcome]] : [])].join(' AND '),
    values: given.map(([, value]) => value),
  }
}
