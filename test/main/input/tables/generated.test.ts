import { expect, test } from 'vitest'
import { previewTables } from '../../../../src/main/operations/open/tables'
import { type Random, seeded } from '../../../support/generators/random'
import { file, open, rowsOf } from './support'

const USERS = ['ann', 'bob', 'Zoë Li', 'Smith, Jo', 'o"neil', 'user1', 'user2', '007', 'x', '__proto__', 'a;b']
const ROLES = ['Boss', 'Clerk', 'Night Shift', 'R&D', 'role1', 'role2', 'User', 'constructor']

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`

function randomCase(random: Random) {
  const { below, pick, shuffled } = random
  const users = shuffled(USERS).slice(0, 1 + below(6))
  const roles = shuffled(ROLES).slice(0, 2 + below(5))
  const held = users.map((user, at) => [user, roles.filter((_, role) => below(3) === 0 || at + role === 0)] as const)
  const model = `@ES set User = { ${users.filter(() => below(3) > 0).map(quoted)} }
    @LS set Role = { ${roles.map(quoted)} } relation ua(User, Role) relation senior(Role, Role)`
  const spelt = pick([(role) => role, (role) => role.toUpperCase(), (role) => ` ${role} `])
  const header = pick([[], [['User', 'Role']], [['login', 'roles']], [['Account name', 'Assigned role']]])
  const pairs = held.flatMap(([user, own]) => own.map((role) => [user, spelt(role)]))
  const [yes, no] = pick([
    ['x', ''],
    ['1', '0'],
    ['TRUE', 'FALSE'],
  ])
  const mark = (own, role) => (own.includes(role) ? yes : no)
  const layouts = {
    pairs: [...header, ...pairs],
    swapped: [...header, ...pairs].map((row) => row.toReversed()),
    listed: [...header, ...held.map(([user, own]) => [user, own.map(spelt).join(pick([', ', ';', '\n']))])],
    spread: [...header, ...held.map(([user, own]) => [user, ...own.map(spelt)])],
    grid: [
      [pick(['', 'User']), ...roles.map(spelt)],
      ...held.map(([user, own]) => [user, ...roles.map((role) => mark(own, role))]),
    ],
    turned: [
      [pick(['', 'Role']), ...users],
      ...roles.map((role) => [spelt(role), ...held.map(([, own]) => mark(own, role))]),
    ],
  }
  const rows = [...pick([[], [], [['Who holds what'], []]]), ...pick(Object.values(layouts))]
  const separator = pick([',', ';', '\t'])
  const cell = (text: string) =>
    text.includes(separator) || /["\n]/.test(text) || below(9) === 0 ? quoted(text) : text
  const text = rows
    .flatMap((row) => [row.map(cell).join(separator), ...(below(9) === 0 ? [''] : [])])
    .join(pick(['\n', '\r\n']))
  return { model, text, expected: held.flatMap(([user, own]) => own.map((role) => `${user}>${role}`)).sort() }
}

test('a table of awkward names, in any layout, is read exactly or refused', async () => {
  const random = seeded(1)
  const CASES = 150
  let read = 0
  for (let count = 0; count < CASES; count++) {
    const { model, text, expected } = randomCase(random)
    const [preview] = (await previewTables([file('m', model), file('t.csv', text)])).tables
    if (preview.problemCount > 0) continue
    read++
    // The workbench stores the settings that it showed, and they must give the same.
    for (const settings of [{}, preview.settings]) {
      expect.soft(rowsOf(await open(model, text, settings), 'ua'), `${model}\n${text}\n`).toEqual(expected)
    }
  }
  expect(read / CASES).toBeGreaterThan(0.85)
})
