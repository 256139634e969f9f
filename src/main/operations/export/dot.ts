import { InputError } from '../../../shared/api/input-error'
import type { CheckResult } from '../../../shared/api/question'
import type { GraphEdge, GraphNode } from '../../../shared/api/result'
import type { Exported } from './exported'

const ON_WITNESS = ['color="#c2410c"', 'penwidth=2']
const SHAPES = { source: 'oval', sink: 'doubleoctagon', command: 'box' }
const MOST_STEPS_LISTED = 6

/** The dependency graph of a result, for Graphviz. */
export function exportDot({ graph, summary, unknown }: CheckResult, stem: string): Exported {
  if (!graph) {
    throw new InputError(`There is no dependency graph to write. ${summary}${unknown ? ` ${unknown.advice}` : ''}`)
  }
  const numbers = new Map(graph.nodes.map(({ id }, index) => [id, `n${index}`]))
  const edgeLine = ({ from, to, label, onWitness }: GraphEdge): string =>
    `${numbers.get(from)} -> ${numbers.get(to)} [${[`label=${quote(label)}`, ...(onWitness ? ON_WITNESS : [])].join(', ')}]`
  const lines = [
    `graph [label=${quote(summary)}, labelloc=t, fontname=Helvetica]`,
    'node [fontname=Helvetica]',
    'edge [fontname=Helvetica, fontsize=10]',
    ...graph.nodes.map((node) => `${numbers.get(node.id)} [${attributes(node).join(', ')}]`),
    ...graph.edges.map(edgeLine),
  ]
  const text = `digraph dependencies {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`
  const notes = graph.truncated ? [`The whole graph is larger: these are ${graph.nodes.length} of its vertices.`] : []
  return { files: [{ name: `${stem}.dot`, text }], notes }
}

function attributes({ kind, title, detail, steps }: GraphNode): string[] {
  const listed = steps.slice(0, MOST_STEPS_LISTED).map((index) => index + 1)
  const when = `step ${listed.join(', ')}${steps.length > listed.length ? ', …' : ''}`
  const label = quote(title, detail, steps.length > 0 ? when : '')
  return [`label=${label}`, `shape=${SHAPES[kind]}`, ...(steps.length > 0 ? ON_WITNESS : [])]
}

/** Graphviz reads backslash codes and HTML entities even inside quotes. */
function quote(...lines: string[]): string {
  const plain = (line: string): string =>
    line
      .replace(/["\\]/g, '\\$&')
      .replaceAll('&', '&amp;')
      .replace(/\p{Cc}/gu, ' ')
  return `"${lines.filter(Boolean).map(plain).join('\\n')}"`
}
