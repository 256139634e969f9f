import { expect, test } from 'vitest'
import { mergeAlike, towardsSink } from '../../../src/shared/tailoring/simplify-graph'

/** A vertex is titled by its first letter. */
function graphOf(links: string) {
  const edges = links
    .split(' ')
    .map((link) => ({ from: link.split('>')[0], to: link.split('>')[1], label: '', onWitness: false }))
  const ids = new Set(edges.flatMap(({ from, to }) => [from, to]))
  const nodes = [...ids].map((id) => ({
    id,
    kind: id.length > 2 ? id : 'command',
    title: id[0],
    detail: '',
    labels: {},
    steps: [],
  }))
  return { nodes, edges, truncated: false }
}

test('vertices that look alike become one', () => {
  expect(mergeAlike(graphOf('source>a1 source>a2 a1>a2 a2>b b>sink'))).toEqual(graphOf('source>a1 a1>b b>sink'))
})

test('detours go, and ways to the sink and dead ends stay', () => {
  expect(towardsSink(graphOf('source>a source>b a>b b>a b>sink a>c')).edges).toEqual(
    graphOf('source>a source>b a>b b>sink a>c').edges,
  )
})
