import type { GapLists } from '../../../../shared/api/gaps'
import type { Question } from '../../../../shared/api/question'
import type { WhoMatrix, WhoResult, WhoRow } from '../../../../shared/api/who'
import type { PolicyKind } from '../../../../shared/families/family'
import { actorTerms } from '../../../../shared/families/together'
import { ifHarmless, withAssumed } from '../../../../shared/reports/gap-words'
import { effortText, whoSentence } from '../../../../shared/reports/who-report'
import { inWords } from '../../../../shared/reports/words'
import type { Line } from '../terminal'
import { caveats, headline, headlineOf, section, table, unknownSections, wrapped } from './parts'

/** Beyond this, actors with one route share a line. */
const MOST_LINES = 60

function wayLines(ways: readonly WhoRow[]): string[] {
  const routeOf = ({ route, within }: WhoRow): string =>
    [...route.map((stop) => `→ ${stop}`), ...(within ? [`(in ${inWords(within)})`] : [])].join(' ')
  if (ways.length <= MOST_LINES)
    return table(ways.map((way) => [way.actor, routeOf(way)])).map((line) => line.trimEnd())
  return groupedBy(ways, routeOf).flatMap(([route, alike]) => {
    const names = wrapped(alike.map(({ actor }) => actor))
    if (names.length === 1) return `${names[0]}  ${route}`.trimEnd()
    return route ? [...names, `  ${route}`] : names
  })
}

function groupedBy(ways: readonly WhoRow[], keyOf: (way: WhoRow) => string): [string, WhoRow[]][] {
  const groups = new Map<string, WhoRow[]>()
  for (const way of ways) if (!groups.get(keyOf(way))?.push(way)) groups.set(keyOf(way), [way])
  return [...groups]
}

function concernsAll({ gaps = [] }: GapLists): boolean {
  return gaps.some(({ sources }) => !sources)
}

export function whoLines(kind: PolicyKind, question: Question, result: WhoResult): Line[] {
  const { ways, others, undecided, unknown } = result
  const sentence = whoSentence(actorTerms(kind), question, result)
  const allowed = inWords([...(result.excused ? [result.excused] : []), ...(question.only ?? [])])
  const condition = ifHarmless(result.assumed)
  const first = others?.length
    ? headline('UNSAFE', 'red', `Not only ${allowed}. ${sentence}`)
    : unknown
      ? headline('INCOMPLETE', 'yellow', sentence)
      : others
        ? headlineOf({
            word: 'Safe',
            tone: condition ? 'accent' : 'safe',
            condition,
            sentence: `Nobody but ${allowed}. ${sentence}`,
          })
        : condition
          ? `${sentence} That is all ${condition}.`
          : sentence
  return [
    first,
    ...section(`Not allowed (${others?.length})`, wrapped(others ?? []), 'red'),
    ...groupedBy(ways, effortText).flatMap(([effort, alike]) =>
      section(`${effort === 'now' ? 'Now' : `In ${effort}`} (${alike.length})`, wayLines(alike)),
    ),
    ...section(
      `Undecided (${undecided.length})`,
      concernsAll(result) && undecided.length > 1 ? ['Everyone else.'] : wrapped(undecided),
      'yellow',
    ),
    ...unknownSections(result),
    ...caveats(result),
  ]
}

export function matrixLines(matrix: WhoMatrix): Line[] {
  const { columns, rows, unknown, assumed } = matrix
  // Where all that was not found is undecided, it would fill the screen.
  const unlisted = concernsAll(matrix) ? 'undecided' : null
  const sentence = 'Who can get what. The numbers are steps; the same answers share a heading.'
  return [
    unknown ? headline('INCOMPLETE', 'yellow', sentence) : sentence,
    ...rows.flatMap(({ actors, cells }) => {
      const had = columns.flatMap(({ label }, at) =>
        cells[at] === unlisted ? [] : [[label, String(cells[at] || 'now')] as const],
      )
      return section(inWords(actors), had.length > 0 ? table(had) : [unlisted ? 'nothing found' : 'nothing'])
    }),
    ...unknownSections(matrix),
    ...caveats({ assumptions: withAssumed([], assumed) }),
  ]
}
