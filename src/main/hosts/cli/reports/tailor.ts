import type { DependencyGraph } from '../../../../shared/api/result'
import { accessFormulaText, accessQuestion } from '../../../../shared/tailoring/safety/access'
import { placeOf } from '../../../../shared/tailoring/safety/describe'
import type { Access, Acf, AcfClause, Classification, SafetyDefinition } from '../../../../shared/tailoring/tailoring'
import { withoutBackticks } from '../../../../shared/tailoring/words'
import type { TailoredPolicy } from '../../../operations/tailor/tailor'
import type { Line } from '../terminal'
import { bullets, counted, section } from './parts'

const MOST_CONDITIONS = 20
const MOST_EDGES = 30

function dim(text: string): Line {
  return [{ text: withoutBackticks(text), style: 'dim' }]
}

function andMore(count: number): string[] {
  return count > 0 ? [`and ${count.toLocaleString('en')} more; --json lists them`] : []
}

function componentLines({ signature, category, dynamics, declared, suggested }: Classification): Line[] {
  const differs = category !== suggested.category.value || dynamics !== suggested.dynamics.value
  const note = differs ? `Its use suggests ${suggested.category.value} ${suggested.dynamics.value}. ` : ''
  return [
    `@${category} ${dynamics.padEnd(7)} ${signature}${declared.category ? '' : '  (suggested)'}`,
    dim(`${' '.repeat(12)}${note}${suggested.category.reason} ${suggested.dynamics.reason}`),
  ]
}

function acfLines({ conditions, clauses }: Acf): Line[] {
  const lines = conditions.slice(0, MOST_CONDITIONS).flatMap(({ signature, clauses: own }) => [
    `${signature} is allowed when`,
    ...own.map((index): Line => {
      const { text, dynamic, reads } = clauses[index] as AcfClause
      return [
        `  ${text}  `,
        { text: dynamic ? `[dynamic: ${reads.join(', ')}]` : '[static]', style: dynamic ? 'yellow' : 'dim' },
      ]
    }),
  ])
  return lines.length > 0
    ? [...lines, ...andMore(conditions.length - MOST_CONDITIONS)]
    : ['Empty: no command consults an access rule.']
}

function definitionLines(definition: SafetyDefinition): Line[] {
  const { name, relevant, question, formula, reason } = definition
  return [
    [
      { text: name, style: 'bold' },
      `  ${placeOf(definition)}  `,
      { text: relevant ? 'relevant' : 'irrelevant', style: relevant ? 'yellow' : 'green' },
    ],
    `  ${withoutBackticks(question)}`,
    `  ${formula}`,
    dim(`  ${reason}`),
  ]
}

function accessLines(access: Access): Line[] {
  return [
    [{ text: access.name, style: 'bold' }, `  ${withoutBackticks(accessQuestion(access))}`],
    `  ${accessFormulaText(access)}`,
  ]
}

function graphLines({ nodes, edges, truncated }: DependencyGraph): string[] {
  const titles = new Map(
    nodes.map(({ id, kind, title, detail }) => [id, kind === 'command' ? `${title}${detail && ` [${detail}]`}` : kind]),
  )
  const shown = edges.slice(0, MOST_EDGES)
  const needs = (id: string): string[] =>
    shown.filter(({ to }) => to === id).map(({ from, label }) => `  ${label} ← ${titles.get(from)}`)
  return [
    `${truncated ? 'More than ' : ''}${nodes.length.toLocaleString('en')} vertices and ${counted(edges.length, 'edge')}`,
    ...[...new Set(shown.map(({ to }) => to))].flatMap((id) => [`${titles.get(id)} needs`, ...new Set(needs(id))]),
    ...andMore(edges.length - shown.length),
  ]
}

export function tailorReport({
  model,
  components,
  warnings,
  acf,
  definitions,
  accesses,
  outside,
  heuristic,
}: TailoredPolicy): Line[] {
  const unread = outside.length > 0 ? [`No part of the ACF: ${outside.map(placeOf).join(', ')}`] : []
  const derived =
    definitions.length > 0 ? definitions.flatMap(definitionLines) : ['None: nothing that decides access can change.']
  return [
    [{ text: `Tailoring ${model}`, style: 'bold' }],
    ...section('1. Components', components.flatMap(componentLines)),
    ...section('Warnings', bullets(warnings.map(({ message }) => withoutBackticks(message))), 'yellow'),
    ...section('2.1 Access control function (ACF)', acfLines(acf)),
    ...section('2.2 Safety definitions', [...derived, ...unread]),
    ...section('Or ask whether a subject ever gets an access, with --gets NAME', [
      ...accesses.slice(0, MOST_CONDITIONS).flatMap(accessLines),
      ...andMore(accesses.length - MOST_CONDITIONS),
    ]),
    ...section('2.3 The leak', heuristic?.leak.text.split('\n') ?? []),
    ...section(
      '3. fDepSearch, as tailored to that leak',
      (heuristic?.interfaces ?? []).flatMap(({ name, purpose, lines }): Line[] => [
        [
          { text: name, style: 'bold' },
          { text: `  ${purpose}`, style: 'dim' },
        ],
        ...lines.map((line) => `  ${line}`),
      ]),
    ),
    ...section('Dependency graph', heuristic ? graphLines(heuristic.graph) : []),
  ]
}
