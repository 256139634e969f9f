import type { CheckResult, RunOptions } from '../api/question'
import { questionTitle } from '../api/question-words'
import { cutAction, type Repair, type Switch } from '../api/repair'
import type { WitnessStep } from '../api/result'
import type { Routes } from '../api/route-graph'
import { isDrawable } from '../graph/route-scene'
import { gapTables } from './gap-table'
import { leftText } from './gap-words'
import { type Content, markup } from './markup'
import {
  bullets,
  code,
  figure,
  gapSection,
  listSection,
  page,
  paragraph,
  prose,
  routesFigure,
  section,
  stepTable,
  unknownSection,
} from './page'
import type { Report, Table } from './report'
import { formatChange, routesOf, stepTitle } from './steps'
import { verdictHeadline } from './verdict-headline'
import { plural, questionInFull } from './words'

export interface RunSubject {
  /** Which policy it is about, in words. */
  readonly policy: string
  readonly result: CheckResult
  readonly options: RunOptions
  readonly time: number
  readonly repair?: Repair
  readonly routes?: Routes
}

export function runReport(subject: RunSubject): Report {
  const { result, repair } = subject
  const witnesses = repair?.witnesses ?? (result.witness ? [result.witness] : [])
  const tables = [...(repair ? [cutTable(repair)] : []), witnessTable(witnesses), ...gapTables(repair ?? result)]
  return { html: () => runPage(subject), tables, graph: result.graph, routes: subject.routes }
}

function runPage({ policy, result, options, time, repair, routes }: RunSubject): string {
  const { question, witness = [], proof, stats } = result
  return page(
    {
      kind: 'Safety report',
      title: questionTitle(question),
      ...verdictHeadline(result),
      facts: [
        ['Policy', policy],
        ['Question', code(questionInFull(question))],
        [
          'Run',
          `Strategy ${options.strategy}, seed ${options.seed}, ${(stats.milliseconds / 1000).toFixed(2)} s of ${options.timeoutSeconds} s allowed`,
        ],
      ],
      time,
    },
    listSection('Warnings', result.warnings),
    isDrawable(routes) &&
      section(routes.verdict === 'safe' ? 'What stands in the way' : 'Routes', routesFigure(routes)),
    witness.length > 0 &&
      section(
        `Witness: ${plural(witness.length, 'step')}${result.shortest ? ', the fewest possible' : ''}`,
        stepTable(witness),
      ),
    proof &&
      section(
        `Why it cannot happen (${proof.method})`,
        paragraph(prose(proof.explanation)),
        bullets(proof.reasons?.map(prose) ?? []),
      ),
    unknownSection(result),
    repair && repairSections(repair),
    listSection('Worth knowing', result.notes),
    listSection('Assumptions', result.assumptions),
    !!result.graph?.nodes.length && section('Dependency graph', figure(result.graph)),
  )
}

function repairSections({ verdict, summary, gaps, fixes, chokePoints, undecided, witnesses }: Repair): Content {
  const cut = (each: Switch): Content => [
    `${cutAction(each)} `,
    code(each.name),
    each.isNew && ' (added since the earlier revision)',
    each.breadth && paragraph(each.breadth, 'muted'),
  ]
  const named = ({ kind, name }: Switch): Content => [`The ${kind} `, code(name)]
  return [
    verdict === 'unsafe' &&
      section(
        'How to close it',
        paragraph(summary),
        fixes.map(({ cuts, loss, bypass, ...left }, at) => [
          markup`<h3>Fix ${at + 1}</h3>${bullets(cuts.map(cut))}`,
          loss && paragraph(loss, 'muted'),
          [bypass, leftText(left)].map((text) => !!text && markup`<p class="verdict" data-tone="unknown">${text}</p>`),
        ]),
      ),
    verdict === 'unsafe' && gapSection(gaps),
    listSection('Choke points, which every path passes', chokePoints.map(named)),
    listSection('Not known to be choke points or not', undecided.map(named)),
    listSection('Other witnesses', routesOf(witnesses).slice(1).map(code)),
  ]
}

function witnessTable(witnesses: readonly (readonly WitnessStep[])[]): Table {
  const rows = witnesses.flatMap((witness, number) =>
    witness.map((step, at) => {
      const { command, transition, changes, because } = step
      const { from = '', to = '', via } = transition ?? {}
      return [
        number + 1,
        at + 1,
        command,
        stepTitle(step),
        from,
        to,
        via ?? '',
        changes.map(formatChange).join('\n'),
        because.join('\n'),
      ]
    }),
  )
  return {
    name: 'witness',
    title: 'Witness',
    columns: ['Witness', 'Step', 'Command', 'What', 'From', 'To', 'Via', 'Changes', 'Allowed by'],
    rows,
  }
}

function cutTable({ fixes, chokePoints }: Repair): Table {
  const row = (list: string) => (cut: Switch) => [list, cutAction(cut), cut.name, cut.breadth ?? '']
  const rows = [
    ...fixes.flatMap(({ cuts }, at) => cuts.map(row(`Fix ${at + 1}`))),
    ...chokePoints.map(row('Choke point')),
  ]
  return { name: 'cuts', title: 'Cuts', columns: ['List', 'Action', 'Name', 'Also takes away'], rows }
}
