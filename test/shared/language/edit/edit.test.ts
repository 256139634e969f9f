import { describe, expect, test } from 'vitest'
import {
  addComponent,
  changeComponent,
  classifyComponent,
  removeComponent,
} from '../../../../src/shared/language/edit/components'
import { addRows, removeMember, removeRow, setValue } from '../../../../src/shared/language/edit/contents'
import { addItem, removeBlock, replaceBlock } from '../../../../src/shared/language/edit/items'
import { rename } from '../../../../src/shared/language/edit/rename'
import { applyEdits } from '../../../../src/shared/language/edit/text-edit'
import { parse } from '../../../../src/shared/language/parse/parse'
import { allTables, supersets, tableName } from '../../../../src/shared/model/lookup'
import { State } from '../../../../src/shared/model/state'
import { seeded } from '../../../support/generators/random'
import { fixtureText, modelOf } from '../../../support/models'

function edit(text: string, make, ...args) {
  const source = { name: 'test.acm', text }
  return applyEdits(source, make([parse(source)], ...args)).text
}

const addRow = (files, name: string, row: string[]) => addRows(files, name, [row])

describe('components', () => {
  test.for([
    ['set A // why', { category: 'LS', dynamics: 'static' }, '@LS static  set A // why'],
    ['@LS static  set A', { dynamics: 'dynamic' }, '@LS dynamic set A'],
    ['dynamic /* c */ @LS set A', { category: 'ES' }, 'dynamic /* c */ @ES set A'],
    ['@LS static  set A', { category: null, dynamics: null }, 'set A'],
    ['static set A', { category: 'AR' }, '@AR static set A'],
    ['@AR set A', { dynamics: 'dynamic' }, '@AR dynamic set A'],
  ])('%s classified as %j', ([text, modifiers, expected]) => {
    expect(edit(text, classifyComponent, 'A', modifiers)).toBe(expected)
  })

  test('a set goes after the sets, and a map after the maps, each below any trailing comment', () => {
    let text = 'model M\n\nset A // first\nrelation r(A)\n\nleak l { false }\n'
    text = edit(text, addComponent, { name: 'my set', shape: 'set', within: 'A', columns: [], values: [] })
    text = edit(text, addComponent, {
      name: 'f',
      shape: 'function',
      columns: ['A'],
      values: [{ field: 'x', set: 'A' }],
    })
    expect(text).toBe(
      'model M\n\nset A // first\nset "my set" within A\nrelation r(A)\nmap f(A) -> (x: A)\n\nleak l { false }\n',
    )
  })

  test('a new name reaches every use, and no variable, member or comment of that name', () => {
    const text = (name: string) =>
      `set ${name} = { A } // A\nrelation r(${name})\ncommand A(A: ${name}) { pre A in ${name} post add A to ${name} }\nstate { ${name} = { b } }`
    expect(edit(text('A'), changeComponent, 'A', { name: 'B', shape: 'set', columns: [], values: [] })).toBe(text('B'))
  })

  test('a new signature keeps modifiers, contents and comments', () => {
    const signature = { name: 'q', shape: 'relation', columns: ['A', 'B'], values: [] }
    expect(edit('@AR relation r(A, /* to */ A) = { } // end', changeComponent, 'r', signature)).toBe(
      '/* to */\n@AR relation q(A, B) = { } // end',
    )
  })

  test('removal takes the start contents along', () => {
    const text = 'set A\nmap f(A) -> A\n\nstate {\n  A = { a }\n  f(a) = a // note\n}\n'
    expect(edit(text, removeComponent, 'f')).toBe('set A\n\nstate {\n  A = { a }\n  // note\n}\n')
  })
})

test('a leak or command is added, replaced and removed without a trace', () => {
  const text = fixtureText('hru')
  const added = edit(text, addItem, 'leak', '// Why.\nleak more {\n  false\n}')
  expect(added).toBe(`${text}\n// Why.\nleak more {\n  false\n}\n`)
  expect(edit(added, replaceBlock, 'leak', 'more', 'leak more { true }')).toBe(`${text}\n// Why.\nleak more { true }\n`)
  expect(edit(added, removeBlock, 'leak', 'more')).toBe(text)
  expect(edit(edit(text, addItem, 'command', 'command c() {}'), removeBlock, 'command', 'c')).toBe(text)
})

test.for([
  ['set A', 'set A\n\nstate {\n  A = { n }\n}'],
  ['set A = {}', 'set A = { n }'],
  ['set A = { a } // c', 'set A = { a, n } // c'],
  ['set A = {\n  a // c\n}', 'set A = {\n  a, // c\n  n\n}'],
  ['set A = {\n  a, // c\n}', 'set A = {\n  a, // c\n  n,\n}'],
  ['set A state { }', 'set A state { \n  A = { n }\n}'],
])('a member is added to %j in its layout', ([text, expected]) => {
  expect(edit(text, addRow, 'A', ['n'])).toBe(expected)
})

test('a renamed member is quoted where a variable would hide it', () => {
  expect(edit('set A = { a } leak l { exists x: A | x = a }', rename, 'element', 'a', 'x')).toBe(
    'set A = { x } leak l { exists x: A | x = "x" }',
  )
})

const UNTIDY = `// c1
set E = { a, /* c2 */ "b b" }
set Sub within E
set L = {
  x, // c3
  y
}
relation one(L) = { (x), (y) }
relation two(E, L)
map many(E, L) -> set L = { (a, x) -> { x, y }, ("b b", y) -> {} }
map rec(E) -> (p: L, q: E) = { a -> (x, a) }
map fn(Sub) -> L
map mode() -> L = x // c4
state { Sub = { c }; fn(c) = y
  two = { (a, x),
    // c5
    (c, y), (a, x) }
  rec("b b") = (y, c) // c6
  rec.p = { c -> x }
  many(c, y) = { x } }
`

function factsOf(text: string) {
  const model = modelOf(text)
  const start = State.start(model)
  const facts = allTables(model).flatMap((table) => start.rows(table).map((row) => ({ table, row })))
  return { model, start, facts }
}

test('random edits of an untidy start state change just the facts meant, and keep every comment', () => {
  const keysOf = (facts) => [...new Set(facts.map(({ table, row }) => `${tableName(table)} ${row}`))].sort()
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed)
    let text = UNTIDY
    for (let round = 0; round < 8; round++) {
      const { model, start, facts } = factsOf(text)
      const table = random.pick(allTables(model))
      const { component, field, columns } = table
      const row = columns.map((set) => random.pick(start.members(set)))
      if (row.includes(undefined)) continue
      const adds = random.below(2) === 0
      const place = component.shape === 'function' ? row.slice(0, -1) : row
      let expected = facts.filter((fact) => fact.table !== table || place.some((name, at) => fact.row[at] !== name))
      if (component.shape === 'function') {
        text = edit(text, setValue, component.name, place, field, adds ? row.at(-1) : undefined)
      } else if (component.shape !== 'set') text = edit(text, adds ? addRow : removeRow, component.name, row)
      else if (adds) {
        row[0] = `new ${round}`
        text = edit(text, addRow, component.name, row)
        expected = [...facts, ...supersets(component).map(({ tables }) => ({ table: tables[0], row }))]
      } else {
        text = edit(text, removeMember, component.name, row[0])
        const relies = (fact) =>
          fact.table.columns.some((set, at) => fact.row[at] === row[0] && supersets(set).includes(component))
        expected = facts.filter((fact) => !relies(fact))
      }
      expect(keysOf(factsOf(text).facts), text).toEqual(keysOf(adds ? [...expected, { table, row }] : expected))
      expect(text.match(/c\d/g), text).toEqual(UNTIDY.match(/c\d/g))
    }
  }
})
