import { allGaps, gapLists, isOnlyIncomplete, type SourcedGap } from '../../../shared/api/gaps'
import type { Question, RunOptions } from '../../../shared/api/question'
import type { Progress, Unknown } from '../../../shared/api/result'
import type { Holding, WhoMatrix } from '../../../shared/api/who'
import { incomplete } from '../../../shared/reports/gap-words'
import type { Actors, Ways } from '../../families/actors'
import type { Policy } from '../../families/policy'
import { SharedBudget } from '../shared-budget'
import { actorsNamed, conditionsOf, refuseForeignFields } from './actors'
import { type SettledWays, WayFinder } from './ways'

/** One hard column must not starve the rest. */
const MOST_SHARE = 0.25

export function holdingsOf(actors: Actors): readonly Holding[] {
  return actors.holdings ?? actors.targets().found.map(({ phrase, aims }) => ({ label: phrase, aims }))
}

/** Every actor, or those of the question's `from`, against all that can be had. */
export function whoMatrix(
  policy: Policy,
  question: Question,
  options: RunOptions,
  onProgress?: (progress: Progress) => void,
  onColumn?: (column: Holding, ways: Ways) => void,
): WhoMatrix {
  const budget = new SharedBudget(options, onProgress)
  const finder = new WayFinder(policy, conditionsOf(question), budget)
  refuseForeignFields(policy, question)
  const { actors } = finder
  const among = question.from === undefined ? undefined : actorsNamed(actors, [question.from])
  const names = actors.all.map(({ name }) => name).filter((name) => among?.has(name) ?? true)
  const columns = [...holdingsOf(actors)]
  actors.expect?.(columns.map(({ aims }) => aims))
  let unknown: Unknown | undefined
  const met: SourcedGap[] = []
  // Rows start as one, and split wherever a column tells their actors apart.
  let rows: WhoMatrix['rows'] = names.length > 0 ? [{ actors: names, cells: [] }] : []
  for (const [at, { label, aims }] of columns.entries()) {
    budget.phase = `Asking who can get ${label}`
    budget.covered = [`${at} of ${columns.length} columns are done.`]
    const ways: SettledWays = budget.isSpent
      ? { found: new Map(), undecided: names, unknown: budget.outOfTime() }
      : finder.waysTo(aims, {
          among,
          share: Math.max(MOST_SHARE, 1 / (columns.length - at)),
        })
    onColumn?.({ label, aims }, ways)
    if (!isOnlyIncomplete(ways)) unknown ??= ways.unknown
    met.push(...allGaps(ways))
    const undecided = new Set(ways.undecided)
    rows = rows.flatMap(({ actors: alike, cells }) => {
      const parts = new Map<(typeof cells)[number], string[]>()
      for (const name of alike) {
        const cell = ways.found.get(name)?.steps ?? (undecided.has(name) ? 'undecided' : null)
        if (!parts.get(cell)?.push(name)) parts.set(cell, [name])
      }
      return [...parts].map(([cell, part], index) => {
        const own = index === parts.size - 1 ? cells : [...cells]
        own.push(cell)
        return { actors: part, cells: own }
      })
    })
  }
  const order = new Map(names.map((name, at) => [name, at]))
  const placeOf = ({ actors: [first = ''] }: (typeof rows)[number]): number => order.get(first) ?? 0
  const lists = gapLists(met, question.assume)
  unknown ??= lists.gaps && incomplete(lists, question.assume)
  return { columns, rows: rows.sort((a, b) => placeOf(a) - placeOf(b)), ...lists, ...(unknown && { unknown }) }
}
