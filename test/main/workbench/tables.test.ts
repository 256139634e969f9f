import { expect, test } from 'vitest'
import { startWorkbench, upload } from '../../support/workbench'
import { ARBAC, ROLES } from '../input/tables/support'

test.each([
  ['m.acm', ROLES],
  ['p.arbac', ARBAC],
])('a second import of a table into %s replaces the first, and takes no row from another table', async (name, text) => {
  const { call, open, ask } = startWorkbench()
  const { projectId } = await open(upload(name, text))
  const verdictAfter = async (table: string, rows: string) => {
    const { revision } = await call('tables.import', { projectId, files: [upload(table, rows)], settings: [] })
    return (await ask(revision.id, {})).verdict
  }
  expect(await verdictAfter('a.csv', 'ann,Clerk')).toBe('safe')
  expect(await verdictAfter('b.csv', 'ann,Clerk\nann,Auditor')).toBe('unsafe')
  expect(await verdictAfter('a.csv', 'ann,Boss')).toBe('unsafe')
  expect(await verdictAfter('b.csv', 'ann,Auditor')).toBe('safe')
})

test('a table with a problem is previewed, but adds no revision', async () => {
  const { call, open } = startWorkbench()
  const { projectId } = await open(upload('m.acm', ROLES))
  const input = { projectId, files: [upload('t.csv', 'user,role\nann,Clrek')], settings: [] }
  expect((await call('tables.preview', input)).tables[0].problems).toMatchObject([{ row: 2, column: 1 }])
  await expect(call('tables.import', input)).rejects.toThrow('Did you mean `Clerk`?')
  expect(await call('revisions.list', { projectId })).toHaveLength(1)
  expect(await call('tables.preview', { ...input, files: [upload('m.acm', ROLES)] })).toBeNull()
})

test.each([
  ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16 and non-breaking spaces', (text) => Buffer.from(`\ufeff${text.replaceAll(' ', '\u00a0')}`, 'utf16le')],
  ['a legacy comment', (text) => Buffer.from(text.replace('ü', '\xfc'), 'latin1')],
])('a model with %s reaches the editor as clean text', async (_, save) => {
  const { call, open } = startWorkbench()
  const text = `// Büro\n${ROLES}`
  const { id } = await open(upload('mon modèle.txt', save(text)))
  expect(await call('revisions.sources', { revisionId: id })).toEqual([{ name: 'mon modèle.txt', text }])
})
