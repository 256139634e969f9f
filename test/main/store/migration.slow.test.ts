import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { openDatabase } from '../../../src/main/store/database'
import { MIGRATIONS } from '../../../src/main/store/migrations'
import { buildLaterLeakpath, contentsOf, copyOf, filledDatabase, read } from './support/databases'
import { faultyDisk } from './support/faulty-disk'
import { NEXT } from './support/next-format'
import { atRandomOperations, TIMEOUT } from './support/rounds'

const BACKUP = `.format-${MIGRATIONS.length}.bak`

/** A filled database, and what it holds before and after a migration that nothing disturbs. */
function prepare() {
  const original = filledDatabase()
  const migrated = copyOf(original)
  openDatabase(migrated, NEXT).close()
  return { original, migrated, before: contentsOf(original), after: contentsOf(migrated) }
}

test('an older database is backed up, then migrated, and a rebuilt table takes no rows with it', () => {
  const { migrated, before, after } = prepare()
  expect(contentsOf(migrated + BACKUP)).toEqual(before)
  expect(after).toMatchObject({ format: NEXT.length, revisions: before.revisions, results: before.results })
  expect(read(migrated, 'SELECT colour FROM projects')).toBe('blue')
  if (process.platform !== 'win32') expect(statSync(migrated + BACKUP).mode & 0o077).toBe(0)
})

test('the Leakpath before can use the backup', () => {
  const { migrated, before } = prepare()
  const restored = copyOf(migrated + BACKUP)
  openDatabase(restored).close()
  expect([contentsOf(restored), read(restored, 'PRAGMA journal_mode')]).toEqual([before, 'wal'])
})

test.for([
  ['NOT SQL', 'syntax error'],
  ['DELETE FROM projects', 'refer to others that are not there'],
])('the migration %s fails and changes nothing', ([migration, message]) => {
  const db = filledDatabase()
  const bytes = readFileSync(db)
  expect(() => openDatabase(db, [...MIGRATIONS, 'DELETE FROM settings', migration])).toThrow(message)
  expect(readFileSync(db).equals(bytes)).toBe(true)
})

test('a database that an older Leakpath has open is not migrated under it', async () => {
  const later = await buildLaterLeakpath()
  const db = filledDatabase()
  const older = openDatabase(db)
  expect(await later(db)).toMatchObject({ ending: 2, stderr: expect.stringContaining('Close any older Leakpath') })
  expect(older.pragma('user_version', { simple: true })).toBe(MIGRATIONS.length)
  older.close()
  expect(await later(db)).toMatchObject({ ending: 0 })
})

test('several processes migrate at once, and the backup is still of the old format', async () => {
  const later = await buildLaterLeakpath()
  const { original: db, before, after } = prepare()
  const outcomes = await Promise.all(Array.from({ length: 5 }, () => later(db)))
  expect(outcomes.map(({ stderr }) => stderr).join('')).toBe('')
  expect([contentsOf(db + BACKUP), contentsOf(db)]).toEqual([before, after])
})

test.for(['kill', 'full'] as const)(
  'the fault "%s" at any disk operation leaves the old format or the new, whole, and the next start finishes',
  { timeout: TIMEOUT },
  async (fault, context) => {
    const disk = faultyDisk(context)
    const later = await buildLaterLeakpath()
    const { original, before, after } = prepare()
    const faults = await atRandomOperations(8, async (operation) => {
      const db = copyOf(original)
      const { ending, stderr } = await later(db, disk.env(fault, db, operation))
      if (ending === 0) return false
      const at = `at operation ${operation}`
      if (fault === 'kill') expect(ending, at).toBe('SIGKILL')
      else expect(stderr, at).toMatch(/^.*disk is full.*\n$/)
      // The disk may fill up after the migration has committed. Before that, not a byte changes.
      const isUntouched = readFileSync(db).equals(readFileSync(original))
      if (fault === 'full' && !isUntouched) expect(contentsOf(db), at).toEqual(after)
      if (existsSync(db + BACKUP)) expect(contentsOf(copyOf(db + BACKUP)), at).toEqual(before)

      openDatabase(db, NEXT).close()
      expect([contentsOf(db + BACKUP), contentsOf(db)], at).toEqual([before, after])
      expect(readdirSync(dirname(db)).sort(), at).toEqual(['leakpath.db', `leakpath.db${BACKUP}`])
      return true
    })
    expect(faults).toBeGreaterThan(5)
  },
)
