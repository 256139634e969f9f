import { expect, test } from 'vitest'
import { type Cell, ReachTree, TOP } from '../../../src/shared/graph/reach-tree'

/** Each path is written from the type that the question names. */
function treeOf(paths: string[], isBackward = false) {
  const types = paths.map((text) => {
    const path = text.split(' ')
    return { name: path.at(-1) as string, steps: path.length - 1, path: isBackward ? path.reverse() : path, next: [] }
  })
  return new ReachTree(types, isBackward)
}

function picture(tree: ReachTree, cells: Cell[]) {
  return cells.map(
    ({ type, row, column, hidden }) =>
      `${row}/${column} ${type === undefined ? '…' : tree.at(type).name}${hidden ? `+${hidden}` : ''}`,
  )
}

test.for([false, true])('the largest branch comes first, and opens in place (backwards: %s)', (isBackward) => {
  const tree = treeOf(['s', 's a', 's b', 's b c', 's b d', 's b d e'], isBackward)
  expect(picture(tree, tree.layOut(tree.atFirst()))).toEqual(['0/0 s', '0/1 b+3', '1/1 a'])
  const opened = tree.expand(tree.atFirst(), tree.find('b') as number)
  expect(picture(tree, tree.layOut(opened))).toEqual(['0/0 s', '0/1 b', '0/2 d+1', '1/2 c', '2/1 a'])
  expect(picture(tree, tree.layOut(tree.collapse(opened, 0)))).toEqual(['0/0 s+5'])
})

test('one type among thousands is revealed without its siblings, and all can be opened', () => {
  const tree = treeOf(['s', ...Array.from({ length: 5000 }, (_, index) => `s t${index}`)])
  expect(picture(tree, tree.layOut(tree.atFirst(), tree.find('t4000'))).slice(-3)).toEqual([
    '9/1 t9',
    '10/1 t4000',
    '11/1 …+4989',
  ])
  expect(new Set(tree.layOut(tree.allOpen()).map(({ type }) => type)).size).toBe(5001)
})

test('a path that repeats a type, or passes one that is not listed, hangs from the nearest that is', () => {
  const tree = treeOf(['s', 's s __proto__', 's gone constructor'])
  expect([tree.childrenOf(TOP), tree.childrenOf(0)]).toEqual([[0], [1, 2]])
})
