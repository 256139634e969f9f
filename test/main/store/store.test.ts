import { spawnSync } from 'node:child_process'
import { expect, onTestFinished, test } from 'vitest'
import { connect } from '../../../src/main/store/sqlite'
import { Store } from '../../../src/main/store/store'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { testPath } from '../../support/test-folder'

const file = (name: string, text: string) => ({ name, bytes: Buffer.from(text) })

function openStore() {
  const store = new Store(testPath())
  const other = connect(store.path)
  onTestFinished(() => {
    store.close()
    other.close()
  })
  return { store, other, projectId: store.projects.create('Audit').id }
}

test('revisions keep their files in order, and the same content is stored once', () => {
  const { store, other, projectId } = openStore()
  const files = [file('z.acm', 'rules'), file('a.acm', 'state')]
  const first = store.revisions.add(projectId, 'acm', files)
  expect(store.revisions.add(projectId, 'acm', files)).toEqual(first)
  expect(store.revisions.add(projectId, 'acm', [file('z.acm', 'rules'), file('a.acm', 'changed')]).number).toBe(2)
  expect(store.revisions.add(projectId, 'acm', files)).toMatchObject({ number: 3, digest: first.digest })
  expect(store.revisions.files(first.id)).toEqual(files)
  expect(other.prepare('SELECT count(*) FROM contents').pluck().get()).toBe(3)
})

test('a deleted project is not found', () => {
  const { store, other, projectId } = openStore()
  const { digest } = store.revisions.add(projectId, 'acm', [file('a.acm', 'text')])
  expect(store.projects.findByDigest(digest)?.id).toBe(projectId)
  other.exec('UPDATE projects SET deleted_at = 1')
  expect(store.projects.list()).toEqual([])
  expect([store.projects.findByName('Audit'), store.projects.findByDigest(digest)]).toEqual([undefined, undefined])
})

test('only runs whose owner is gone or silent are marked as interrupted', () => {
  const { store, other, projectId } = openStore()
  const revision = store.revisions.add(projectId, 'acm', [file('a.acm', 'text')])
  const deadPid = spawnSync(process.execPath, ['-v']).pid
  const claim = (changes: string) => {
    const { id } = store.runs.create(revision, { question: {}, options: DEFAULT_OPTIONS, origin: 'workbench' })
    other.exec(`UPDATE runs SET ${changes} WHERE id = ${id}`)
    return id
  }
  const runs = {
    alive: claim("status = 'running'"),
    dead: claim(`owner_pid = ${deadPid}`),
    silent: claim('owner_seen_at = 0'),
    elsewhere: claim(`owner_pid = ${deadPid}, owner_host = 'another machine'`),
    own: claim('owner_seen_at = 0'),
  }
  expect(store.runOwners.sweep((id) => id === runs.own)).toBe(true)
  expect(store.runOwners.sweep(() => false)).toBe(false)
  const interrupted = Object.entries(runs).filter(([, id]) => store.runs.get(id).status === 'interrupted')
  expect(interrupted.map(([name]) => name)).toEqual(['dead', 'silent'])
})

test('waiting for a lock that stays ends in its error', async () => {
  const store = new Store(testPath())
  store.neverBlock()
  const other = connect(store.path).exec('BEGIN IMMEDIATE')
  const create = () => store.whenFree(() => store.projects.create('Late'), 100)
  await expect(store.whenFree(create, 600_000)).rejects.toThrow('is locked by another program')
  other.close()
  expect(store.projects.list()).toEqual([])
  store.close()
})
