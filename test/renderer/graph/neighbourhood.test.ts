import { expect, test } from 'vitest'
import { layOut } from '../../../src/renderer/graph/layout'
import { EXPANSION, GraphIndex } from '../../../src/renderer/graph/neighbourhood'
import { chainGraph } from '../../support/long-result'

test('a small graph opens whole', () => {
  const graph = chainGraph(3, 5)
  expect(new GraphIndex(graph).neighbourhood(0, [])).toMatchObject({ nodes: graph.nodes, edges: graph.edges })
})

test('a large graph opens on the witness, and expands until nothing is hidden', () => {
  const index = new GraphIndex(chainGraph(3, 100))
  const opening = index.neighbourhood(0, [])
  expect(opening.nodes.map(({ id }) => id)).toEqual(['start', 'pass1', 'pass2', 'pass3', 'top', 'decoy0', 'decoy1'])
  expect(opening.hidden.get('pass3')).toBe(98)
  expect(index.neighbourhood(0, ['pass3']).hidden.get('pass3')).toBe(98 - EXPANSION)
  expect(index.neighbourhood(0, Array(13).fill('pass3')).nodes).toHaveLength(105)
})

test('every step of a long witness is drawn between its neighbours', () => {
  const index = new GraphIndex(chainGraph(201, 0))
  for (let step = 0; step < 201; step++) {
    const { nodes, edges } = index.neighbourhood(index.stretchOf(step), [])
    const id = `pass${step + 1}`
    expect(edges.filter(({ from, to }) => from === id || to === id)).toHaveLength(2)
    expect(nodes.length).toBeLessThan(60)
  }
})

test('the layout takes cycles and any names', () => {
  const ids = ['__proto__', 'constructor', 'a"b']
  const { corners } = layOut(
    ids.map((id) => ({ id, width: 80, height: 30 })),
    ids.map((from, index) => ({ from, to: ids[(index + 1) % 3], weight: 1, labelWidth: 0 })),
  )
  expect(new Set([...corners.values()].map(({ y }) => y)).size).toBe(3)
})
