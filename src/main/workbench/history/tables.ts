import type { Answer, Matrix } from '../../../shared/api/history'
import { questionText } from '../../../shared/api/question-words'
import type { Run } from '../../../shared/api/records'
import { type CsvCell, toCsv } from '../../../shared/csv'

function outcome({ status, verdict }: Pick<Answer, 'status' | 'verdict'>): CsvCell {
  return status === 'done' ? verdict : status
}

const RUN_COLUMNS: Record<string, (run: Run) => CsvCell> = {
  Run: (run) => run.number,
  Started: (run) => new Date(run.createdAt).toISOString(),
  Revision: (run) => run.revisionNumber,
  Name: (run) => run.savedAs,
  Question: (run) => questionText(run.question),
  Verdict: outcome,
  Summary: (run) => run.summary ?? run.error,
  Steps: (run) => run.witnessLength,
  'Reachable types': (run) => run.reachableTypes,
  Milliseconds: (run) => run.milliseconds && Math.round(run.milliseconds),
  Strategy: (run) => run.options.strategy,
  Seed: (run) => run.options.seed,
  Origin: (run) => `${run.origin}${run.isImported ? ' (imported)' : ''}`,
  Version: (run) => run.version,
  Notes: (run) => run.notes,
}

export function runsCsv(runs: readonly Run[]): string {
  const cells = Object.values(RUN_COLUMNS)
  return toCsv([Object.keys(RUN_COLUMNS), ...runs.map((run) => cells.map((cell) => cell(run)))])
}

export function matrixCsv({ revisions, rows }: Matrix): string {
  return toCsv([
    ['Name', 'Question', 'Expected', 'Flips', ...revisions.map(({ number }) => `Revision ${number}`)],
    ...rows.map(({ saved, question, flips, cells }) => [
      saved?.name,
      questionText(question),
      saved?.expected,
      flips,
      ...cells.map((cell) => cell && outcome(cell)),
    ]),
  ])
}
