import { describe, expect, test } from 'vitest'
import { withSettings } from '../../../../src/main/input/tables/settings'
import { answer } from '../../../../src/main/operations/answer'
import { gather } from '../../../../src/main/operations/open/gather'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { storableFiles } from '../../../../src/main/operations/open/tables'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { workbook } from '../../../support/workbook'
import { ARBAC, file, ROLES, rowsOf } from './support'

const openBook = async (sheets, chosen = []) =>
  openPolicy(await gather([file('m.acm', ROLES), file('staff.xlsx', workbook(sheets))], chosen))

describe('a workbook', () => {
  const staff = [[], ['user', 'role'], ['ann', 'Boss'], [], [4711, 'Clerk'], ['Smith, "Z"', 'Clerk; Auditor']]

  test('is read like the CSV of it', async () => {
    expect(rowsOf(await openBook({ Staff: staff, Blank: [] }), 'ua')).toEqual([
      '4711>Clerk',
      'Smith, "Z">Auditor',
      'Smith, "Z">Clerk',
      'ann>Boss',
    ])
    await expect(openBook({ Staff: [...staff, ['bob', 'Clark']] })).rejects.toThrow('staff.xlsx, row 7, column B')
  })

  test('gives a table for each sheet, unless some are chosen', async () => {
    const sheets = {
      Staff: staff,
      deputy: [
        ['user', 'deputy'],
        ['ann', 'bob'],
      ],
    }
    expect(rowsOf(await openBook(sheets), 'deputy')).toEqual(['ann>bob'])
    const policy = await openBook(sheets, ['Staff'])
    expect(rowsOf(policy, 'deputy')).toEqual([])
    expect(policy.info().assumptions).toEqual(['These sheets of staff.xlsx are not read: deputy.'])
    await expect(openBook(sheets, ['Stuff'])).rejects.toThrow('no sheet Stuff')
  })

  test('takes the stored result of a formula, and is refused where there is none', async () => {
    const withCell = (xml) =>
      openBook({
        Staff: [
          ['user', 'role'],
          ['ann', 'Boss'],
          ['bob', { xml }],
        ],
      })
    expect(rowsOf(await withCell(' t="str"><f>X9</f><v>Clerk</v>'), 'ua')).toContain('bob>Clerk')
    await expect(withCell('><f>X9</f><v></v>')).rejects.toThrow('cell B3: its formula has no stored result')
    await expect(withCell(' t="e"><f>X9</f><v>#N/A</v>')).rejects.toThrow('cell B3: the cell shows an error')
  })

  test('that is cut short is refused', async () => {
    await expect(gather([file('a.xlsx', workbook({ Staff: staff }).subarray(0, 300))])).rejects.toThrow(
      'damaged workbook',
    )
  })
})

describe('bad rows', () => {
  const table = file('t.csv', 'user,role\nann,Boss\ncy,Clark\n,Clerk\nbob,Clerk\ndi,Clark\nbob;Auditor\nann,Clerk\n')
  const skipping = withSettings(table, { skipBadRows: true })
  const listed = expect.stringMatching(/^t.csv: Skipped 4 bad rows.*row 3 .*Clark.*row 4 .*row 6 .*row 7 /)

  test('stop the import, which says how to go on', async () => {
    await expect(openPolicy([file('m.acm', ROLES), table])).rejects.toThrow('--skip-bad-rows')
  })

  test.each([ROLES, ARBAC])('can be skipped, and are then a gap, in a stored revision too (%#)', async (text) => {
    const files = [file('policy', text), skipping]
    for (const policy of [await openPolicy(files), await openPolicy(await storableFiles(files))]) {
      expect(rowsOf(policy, 'ua')).toEqual(['ann>Boss', 'ann>Clerk', 'bob>Clerk'])
      expect(rowsOf(policy, 'User')).toEqual(['ann', 'bob'])
      expect(policy.info().gaps).toMatchObject([{ id: 'table:t.csv', what: listed }])
    }
  })

  test('are not skipped where they are all there is', async () => {
    const wrong = withSettings(file('t.csv', 'user,role\nann,X\nbob,Y\n'), { skipBadRows: true, into: 'ua' })
    await expect(openPolicy([file('m.acm', ROLES), wrong])).rejects.toThrow('not a member')
  })
})

test.each(['role\nBoss\nClerk\nClerk\n', 'user\nann\nbob\n'])(
  'a table that gives no row is refused or warned of: %j',
  async (text) => {
    const said = await openPolicy([file('m.acm', ROLES), file('t.csv', text)]).then(
      (policy) => answer(policy, {}, DEFAULT_OPTIONS, {}).warnings?.join('\n'),
      (error) => error.message,
    )
    expect(said).toMatch(/t\.csv.*(no row|nothing new)/)
  },
)
