import { expect, test } from 'vitest'
import { layOutInLayers } from '../../../src/shared/graph/layered-layout'
import { EXPANSION, GraphIndex } from '../../../src/shared/graph/neighbourhood'
import { layOutAlongSpine } from '../../../src/shared/graph/spine-layout'
import { chainGraph } from '../../support/long-result'

test('without a witness, a small graph opens whole and a large one near the sink', () => {
  const open = (length: number) => {
    const graph = chainGraph(length, 0)
    const index = new GraphIndex({ ...graph, nodes: graph.nodes.map((node) => ({ ...node, steps: [] })) })
    return index.neighbourhood(0, []).nodes.map(({ id }) => id)
  }
  expect(open(3)).toEqual(['start', 'pass1', 'pass2', 'pass3', 'top'])
  expect(open(50)).toEqual(['start', 'top', ...[50, 49, 48, 47, 46, 45, 44].map((number) => `pass${number}`)])
})

test('where nothing leads to the sink, a large graph opens on what the start enables', () => {
  const { nodes, edges, truncated } = chainGraph(50, 0)
  const cut = {
    nodes: nodes.map((node) => ({ ...node, steps: [] })),
    edges: edges.filter(({ to }) => to !== 'top'),
    truncated,
  }
  expect(new GraphIndex(cut).neighbourhood(0, []).nodes.map(({ id }) => id)).toEqual(['start', 'top', 'pass1'])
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

test('the witness goes straight down, and nothing overlaps however much is expanded', () => {
  const { nodes, edges, spine, parents } = new GraphIndex(chainGraph(3, 40)).neighbourhood(0, ['pass3', 'pass3'])
  const boxes = nodes.map(({ id }) => ({ id, width: 100, height: 40 }))
  const { corners } = layOutAlongSpine(boxes, edges, spine, parents)
  const points = [...corners.values()]
  const overlapping = points.filter((a) =>
    points.some((b) => a !== b && Math.abs(a.x - b.x) < 100 && Math.abs(a.y - b.y) < 40),
  )
  expect(overlapping).toEqual([])
  const column = [...corners].filter(([, { x }]) => x === 0).sort(([, a], [, b]) => a.y - b.y)
  expect(column.map(([id]) => id)).toEqual(['start', 'pass1', 'pass2', 'pass3', 'top'])
})

test('the layered layout takes cycles and any names', () => {
  const ids = ['__proto__', 'constructor', 'a"b']
  const { corners } = layOutInLayers(
    ids.map((id) => ({ id, width: 80, height: 30 })),
    ids.map((from, index) => ({ from, to: ids[(index + 1) % 3] })),
  )
  expect(new Set([...corners.values()].map(({ y }) => y)).size).toBe(3)
})
