import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { openDatabase } from '../../../src/main/store/database'
import { MIGRATIONS } from '../../../src/main/store/migrations'
import { connect } from '../../../src/main/store/sqlite'
import { Store } from '../../../src/main/store/store'
import { explainStoreError } from '../../../src/main/store/store-error'
import { InputError } from '../../../src/shared/api/input-error'
import { testPath } from '../../support/test-folder'

const NEXT = [...MIGRATIONS, 'ALTER TABLE projects ADD COLUMN colour TEXT']

function withOneProject() {
  const path = testPath()
  const store = new Store(path)
  store.projects.create('Kept')
  store.close()
  return path
}

function read(path: string, query: string) {
  const database = connect(path)
  try {
    return database.prepare(query).pluck().get()
  } finally {
    database.close()
  }
}

test('a new database is in the newest format, with a write-ahead log, and private', () => {
  const path = testPath('not/yet/there.db')
  openDatabase(path).close()
  expect(read(path, 'PRAGMA user_version')).toBe(MIGRATIONS.length)
  expect(read(path, 'PRAGMA journal_mode')).toBe('wal')
  if (process.platform !== 'win32') expect(statSync(path).mode & 0o077).toBe(0)
})

test('an older database is backed up, then migrated', () => {
  const path = withOneProject()
  openDatabase(path, NEXT).close()
  expect(read(path, 'SELECT name FROM projects WHERE colour IS NULL')).toBe('Kept')
  const backup = `${path}.format-${MIGRATIONS.length}.bak`
  expect([read(backup, 'PRAGMA user_version'), read(backup, 'SELECT name FROM projects')]).toEqual([
    MIGRATIONS.length,
    'Kept',
  ])
})

test('a migration that fails changes nothing', () => {
  const path = withOneProject()
  expect(() => openDatabase(path, [...MIGRATIONS, 'DELETE FROM projects', 'NOT SQL'])).toThrow('syntax error')
  expect(read(path, 'SELECT name FROM projects')).toBe('Kept')
  expect(read(path, 'PRAGMA user_version')).toBe(MIGRATIONS.length)
})

const SPOILERS: Record<string, (path: string) => void> = {
  'written by a newer Leakpath': (path) => openDatabase(path, NEXT).close(),
  'not a Leakpath database': (path) => writeFileSync(path, 'model Hru\n'.repeat(100)),
  "another program's database": (path) => connect(path).exec('PRAGMA application_id = 0').close(),
  'is damaged': (path) => writeFileSync(path, readFileSync(path).fill(0xab, 4096, 3 * 4096)),
  'is damaged. It has been left': (path) => writeFileSync(path, readFileSync(path).subarray(0, 10_000)),
}

test.for(Object.keys(SPOILERS))('refuses with "%s", and leaves the file untouched', (message) => {
  const path = withOneProject()
  SPOILERS[message]?.(path)
  const before = readFileSync(path)
  expect(() => new Store(path)).toThrow(InputError)
  expect(() => new Store(path)).toThrow(message)
  expect(readFileSync(path).equals(before)).toBe(true)
})

test('a folder is refused', () => {
  expect(() => new Store(dirname(testPath()))).toThrow('is a folder')
})

test('a full disk is explained', () => {
  const database = openDatabase(testPath())
  database.pragma('max_page_count = 1')
  let error: unknown
  try {
    database.exec("INSERT INTO contents VALUES ('large', zeroblob(1000000))")
  } catch (caught) {
    error = explainStoreError(caught, 'my.db')
  }
  database.close()
  expect(String(error)).toContain('my.db cannot be written because the disk is full')
})
