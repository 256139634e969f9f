import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { exportDot } from '../../../../src/main/operations/export/dot'
import { needProgram } from '../../../support/needs'

const NAMES = ['"]; evil [label="', 'back\\slash\\N\\', '<img src=x> &lt;']

test('Graphviz draws every name as the text that it is', (context) => {
  const dot = needProgram(context, 'dot')
  const nodes = NAMES.map((title) => ({ id: title, kind: 'command', title, detail: '', labels: {}, steps: [] }))
  const edges = [{ from: NAMES[0], to: NAMES[1], label: NAMES[2], onWitness: true }]
  const [file] = exportDot({ summary: NAMES[0], graph: { nodes, edges, truncated: false } }, 'a').files
  const drawn = JSON.parse(spawnSync(dot, ['-Tjson'], { input: file.text, encoding: 'utf8' }).stdout)
  const textOf = (part) => part._ldraw_.find(({ op }) => op === 'T').text
  expect(drawn.objects.map(textOf)).toEqual(NAMES)
  expect(drawn.edges.map((edge) => [edge.tail, edge.head, textOf(edge)])).toEqual([[0, 1, NAMES[2]]])
})
