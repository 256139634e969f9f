import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { openDatabase } from '../../../src/main/store/database'
import { MIGRATIONS } from '../../../src/main/store/migrations'
import { connect } from '../../../src/main/store/sqlite'
import { Store } from '../../../src/main/store/store'
import { leakpath } from '../../support/cli'
import { testPath } from '../../support/test-folder'
import { samplePath, startWorkbench } from '../../support/workbench'
import { filledDatabase, read } from './support/databases'
import { NEXT } from './support/next-format'

test('a new database is in the newest format, with a write-ahead log, and private', () => {
  const path = testPath('not/yet/there.db')
  openDatabase(path).close()
  expect(read(path, 'PRAGMA user_version')).toBe(MIGRATIONS.length)
  expect(read(path, 'PRAGMA journal_mode')).toBe('wal')
  if (process.platform !== 'win32') expect(statSync(path).mode & 0o077).toBe(0)
})

const rewrite = (change: (bytes: Buffer) => string | Buffer) => (path: string) =>
  writeFileSync(path, change(readFileSync(path)))
const execute = (sql: string) => (path: string) => connect(path).exec(sql).close()

test.for<[string, string, (path: string) => void]>([
  ['a newer format', 'written by a newer Leakpath', (path) => openDatabase(path, NEXT).close()],
  ['a text file', 'not a Leakpath database', rewrite(() => 'model Hru\n'.repeat(100))],
  ['a single byte', 'is damaged', rewrite(() => 'x')],
  ['a wiped header', 'its header is damaged', rewrite((bytes) => bytes.fill(0, 0, 100))],
  ['a foreign database', "another program's database", execute('PRAGMA application_id = 0')],
  ['overwritten pages', 'is damaged', rewrite((bytes) => bytes.fill(0xab, 4096, 3 * 4096))],
  ['a cut-off copy', 'is damaged', rewrite((bytes) => bytes.subarray(0, 10_000))],
  ['a missing table', 'is damaged', execute('DROP TABLE settings')],
  ['a lost format number', 'is damaged', execute('PRAGMA user_version = 0')],
])('refuses %s in a line, and leaves the file untouched', ([, message, spoil]) => {
  const db = filledDatabase()
  spoil(db)
  const before = readFileSync(db)
  const { status, stderr } = leakpath('serve', '--db', db)
  expect([status, stderr.trimEnd().split('\n')]).toEqual([
    2,
    [expect.stringMatching(`leakpath.db .*${message}.* left as it is`)],
  ])
  expect(readFileSync(db).equals(before)).toBe(true)
})

test('a newer format that is still in the log of a crashed process is refused, and the log kept', () => {
  const live = openDatabase(filledDatabase())
  live.pragma(`user_version = ${NEXT.length}`)
  const db = testPath()
  for (const suffix of ['', '-wal']) copyFileSync(live.name + suffix, db + suffix)
  live.close()
  const files = () => Buffer.concat([readFileSync(db), readFileSync(`${db}-wal`)])
  const before = files()
  expect(leakpath('check', samplePath('selx.acm'), '--project', 'CI', '--db', db).stderr).toContain('newer Leakpath')
  expect(files().equals(before)).toBe(true)
})

test('a changed byte in a stored policy or result, which SQLite cannot see, is noticed when it is read', async () => {
  const db = filledDatabase()
  const bytes = readFileSync(db)
  const first = [
    'SELECT bytes FROM revision_files JOIN contents USING (hash) WHERE revision_id = 1',
    'SELECT json_gzip FROM results WHERE run_id = 1',
  ]
  for (const query of first) {
    const part = (read(db, query) as Buffer).subarray(100, 130)
    for (let at = bytes.indexOf(part); at >= 0; at = bytes.indexOf(part)) bytes[at] ^= 1
  }
  writeFileSync(db, bytes)
  const { call } = startWorkbench({ db })
  await expect(call('revisions.sources', { revisionId: 1 })).rejects.toThrow(/^input: .*is damaged/)
  await expect(call('runs.result', { runId: 1 })).rejects.toThrow(/^input: .*is damaged/)
})

test('a path that cannot be a database is refused', () => {
  expect(() => new Store(dirname(testPath()))).toThrow('is a folder')
  expect(() => new Store(`${filledDatabase()}/inner.db`)).toThrow('cannot be opened')
})
