import type { Answer, AnswerPair, Comparison, RuleChange, RuleChanges } from '../api/comparison'
import { costText } from '../audit/change-words'
import {
  asksTwoQuestions,
  comparisonHeadline,
  exposureLines,
  findingLines,
  gainLines,
  whatIfBetween,
} from './comparison-headline'
import { gapTables } from './gap-table'
import { type Content, type Markup, markup } from './markup'
import { code, figure, listSection, page, paragraph, section, stepBody, stepTable, unknownSection } from './page'
import type { Report, Table } from './report'
import { afterWord, type Headline, verdictHeadline, wordOf } from './verdict-headline'
import { formatCount, questionInFull } from './words'

/** Paper is not the place for more. The CSV tables have them all. */
const MOST_PRINTED = 200

export interface ComparisonSubject {
  readonly project?: string
  readonly older: string
  readonly newer: string
  readonly comparison: Comparison
  readonly time: number
}

export function comparisonReport(subject: ComparisonSubject): Report {
  const { comparison } = subject
  return {
    html: () => comparisonPage(subject),
    tables: [...tablesOf(comparison), ...gapTables(comparison)],
    graph: comparison.graph ?? comparison.answers[0]?.graph,
  }
}

export function changeCounts({ added, removed }: RuleChanges, { answers }: Comparison): string {
  if (added + removed === 0 && answers.some(whatIfBetween)) return 'none; the two differ by a what-if'
  return `${formatCount(added)} added, ${formatCount(removed)} removed`
}

function comparisonPage(subject: ComparisonSubject): string {
  const { project, older, newer, comparison, time } = subject
  const { gained, lost, undecided, answers, changes, graph } = comparison
  const explaining = changes?.listed.filter(({ explains }) => explains) ?? []
  const others = changes?.listed.filter(({ explains }) => !explains) ?? []
  const otherCount = changes ? changes.added + changes.removed - explaining.length : 0
  const names = (title: string, all: readonly string[]) =>
    all.length > 0 && !answers.some(asksTwoQuestions) ? [[title, code(all.join(', '))] as const] : []
  return page(
    {
      kind: 'Comparison',
      title: `${older} → ${newer}`,
      ...comparisonHeadline(comparison),
      facts: [
        ...(project ? [['Project', project] as const] : []),
        ...names('Gained', gained),
        ...names('Lost', lost),
        ...names('No longer asked', comparison.unasked ?? []),
        ...names('Not known', undecided),
        ...(changes ? [['Changes', changeCounts(changes, comparison)] as const] : []),
      ],
      time,
    },
    explaining.length > 0 && section('Changes that explain it', changeTable(explaining, explaining.length)),
    listSection('Findings', findingLines(comparison).slice(0, MOST_PRINTED)),
    listSection('Exposures', exposureLines(comparison).slice(0, MOST_PRINTED)),
    listSection('Permissions gained', gainLines(comparison)),
    unknownSection(comparison),
    answers.map((pair, at) =>
      section(
        pair.name,
        answerTable(pair, subject),
        figure(pair.graph?.edges.some(({ change }) => change) ? pair.graph : undefined, `answer${at}`),
      ),
    ),
    !!graph?.nodes.length && section('Transitions', figure(graph)),
    otherCount > 0 && section(explaining.length > 0 ? 'Other changes' : 'Changes', changeTable(others, otherCount)),
    listSection('Worth knowing', comparison.notes),
    listSection('Assumptions', comparison.assumptions),
  )
}

function changeTable(changes: readonly RuleChange[], total: number): Content {
  const printed = changes.slice(0, MOST_PRINTED)
  const rows = printed.map(
    ({ op, text, place }) =>
      markup`\n<tr><th scope="row" class="narrow">${op === 'added' ? '+ added' : '− removed'}</th><td>${code(text)}${place && paragraph(place, 'muted')}</td></tr>`,
  )
  return [
    markup`<table><tbody>${rows}</tbody></table>`,
    total > printed.length && paragraph(`And ${formatCount(total - printed.length)} more.`, 'muted'),
  ]
}

function toned(headline: Headline): Markup {
  return markup`<span class="toned" data-tone="${headline.tone}">${wordOf(headline)}</span>${afterWord(headline)}`
}

function answerTable({ older, newer, steps }: AnswerPair, names: ComparisonSubject): Markup {
  const differs = older && newer && questionInFull(older.question) !== questionInFull(newer.question)
  const verdict = (answer: Answer | undefined): Markup =>
    answer
      ? markup`<td><p>${toned(verdictHeadline(answer))}</p>${differs && code(questionInFull(answer.question))}</td>`
      : markup`<td class="muted">It has no such leak.</td>`
  const cell = (answer: Answer | undefined, at: number | undefined, tone: string | false): Markup => {
    const step = at === undefined ? undefined : answer?.witness?.[at]
    if (!step) return markup`<td></td>`
    const label = `Step ${(at as number) + 1}${tone ? ', only on this side' : ''}`
    return markup`<td${tone && markup` data-tone="${tone}"`}>${paragraph(label, 'muted')}${stepBody(step)}</td>`
  }
  const lone = !older?.witness === !newer?.witness ? undefined : (newer?.witness ?? older?.witness)
  const rows = (lone ? [] : steps).map(
    (row) =>
      markup`\n<tr>${cell(older, row.older, !row.isSame && 'safe')}${cell(newer, row.newer, !row.isSame && 'unsafe')}</tr>`,
  )
  return markup`<table class="halves"><thead><tr><th scope="col">${names.older}</th><th scope="col">${names.newer}</th></tr></thead>
<tbody><tr>${verdict(older)}${verdict(newer)}</tr>${rows}</tbody></table>${
    !!lone?.length && markup`<h3>The witness in ${newer?.witness ? names.newer : names.older}</h3>${stepTable(lone)}`
  }`
}

function tablesOf({
  gained,
  lost,
  undecided,
  answers,
  transitions,
  changes,
  exposures = [],
  unasked = [],
}: Comparison): Table[] {
  const pairs = new Map(answers.map((pair) => [pair.name, pair]))
  const flipped = new Set([...gained, ...lost, ...undecided, ...unasked])
  const same = [...pairs.keys()].filter((name) => !flipped.has(name))
  const reach = Object.entries({ gained, lost, 'not known': undecided, 'no longer asked': unasked, same }).flatMap(
    ([change, names]) =>
      names.map((name) => [
        name,
        change,
        pairs.get(name)?.older?.witness?.length ?? '',
        pairs.get(name)?.newer?.witness?.length ?? '',
      ]),
  )
  const edges = Object.entries({ ...transitions }).flatMap(([change, some]) =>
    some.map(({ from, to }) => [change, from, to]),
  )
  const rules = (changes?.listed ?? []).map(({ op, text, place = '', explains }) => [
    op,
    text,
    place,
    explains ? 'yes' : 'no',
  ])
  const costs = exposures.map(({ change, source, target, before, after }) => [
    change,
    source,
    target,
    ...[before, after].map((cost) => (cost ? costText(cost) : '')),
  ])
  return [
    {
      name: 'reach',
      title: 'Gained and lost',
      columns: ['Name', 'Change', 'Steps before', 'Steps after'],
      rows: reach,
    },
    ...(changes
      ? [{ name: 'changes', title: 'Changed rules', columns: ['Change', 'Rule', 'Place', 'Explains'], rows: rules }]
      : []),
    ...(transitions
      ? [{ name: 'transitions', title: 'Transitions', columns: ['Change', 'From', 'To'], rows: edges }]
      : []),
    ...(exposures.length > 0
      ? [
          {
            name: 'exposures',
            title: 'Exposures',
            columns: ['Change', 'Source', 'Target', 'Before', 'After'],
            rows: costs,
          },
        ]
      : []),
  ]
}
