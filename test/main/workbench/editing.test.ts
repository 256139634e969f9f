import { expect, test } from 'vitest'
import { openDatabase } from '../../../src/main/store/database'
import { fixtureText } from '../../support/models'
import { startWorkbench, upload } from '../../support/workbench'

const HRU = fixtureText('hru')

async function startEditing() {
  const workbench = startWorkbench()
  const first = await workbench.open(upload('hru.acm', HRU))
  const save = (addition: string, replaces?: number) =>
    workbench.call('editing.save', {
      projectId: first.projectId,
      sources: [{ name: 'hru.acm', text: HRU + addition }],
      replaces,
    })
  return { ...workbench, first, save }
}

test('saves replace one another, and leave no contents behind', async () => {
  const { save, db } = await startEditing()
  let { revision } = await save('// a')
  for (const addition of ['// ab', 'not even a model', '// abc']) ({ revision } = await save(addition, revision.id))
  expect(revision.number).toBe(2)
  const database = openDatabase(db)
  expect(database.prepare('SELECT count(*) FROM contents').pluck().get()).toBe(2)
  database.close()
})

test('a revision that has been run, or that is no longer the latest, is kept', async () => {
  const { save, ask, call } = await startEditing()
  const run = (await save('// run')).revision
  await ask(run.id, {})
  const mine = (await save('// mine', run.id)).revision
  const theirs = (await save('// theirs')).revision
  expect((await save('// mine again', mine.id)).revision.number).toBe(5)
  for (const { id } of [run, mine, theirs]) expect(await call('revisions.sources', { revisionId: id })).toHaveLength(1)
})

test("undoing back to the revision before gives that one, which is not the editor's to replace", async () => {
  const { save, first } = await startEditing()
  const { revision } = await save('// a')
  expect(await save('', revision.id)).toEqual({ revision: first, isOwn: false })
})

test('stepping creates entities, shows the new facts first, and words a refusal', async () => {
  const { call, first } = await startEditing()
  const start = { revisionId: first.id, inputs: [] }
  const { enabled } = await call('stepping.offer', { ...start, command: 'createFile', fixed: { s: 'bob' } })
  const position = { ...start, inputs: enabled }
  const { facts, leaks } = await call('stepping.state', { ...position, filter: '' })
  expect(facts.at(-1).rows[0]).toEqual({
    text: `acm(bob, ${enabled[0].args.o}) = { own }`,
    isNew: true,
    change: 'added',
  })
  expect(leaks).toEqual([])
  const { refused } = await call('stepping.offer', {
    ...position,
    command: 'delegateRead',
    fixed: { s1: 'bob', o: 'report' },
  })
  expect(refused.reason).toBe('read in acm(bob, report) does not hold')
})
