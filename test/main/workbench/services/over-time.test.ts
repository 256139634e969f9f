import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { Store } from '../../../../src/main/store/store'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { testPath } from '../../../support/test-folder'
import { samplePath, startWorkbench, upload } from '../../../support/workbench'
import { binding, yamlOf } from '../../families/kubernetes/support'

const SHOP = readFileSync(samplePath('kubernetes/shop.yaml'), 'utf8')
const SHORTER = `${SHOP}\n---\n${yamlOf([binding('direct', 'cluster-admin', ['shop/release-bot'])])}`
const SLOWLY = { timeout: 120_000 }

async function accepted() {
  const db = testPath()
  const { call } = startWorkbench({ db })
  const { revision } = await call('projects.import', { files: [upload('shop.yaml', SHOP)] })
  const storefrontIn = async ({ id: revisionId }) => {
    await call('audits.make', { jobId: crypto.randomUUID(), revisionId, options: DEFAULT_OPTIONS })
    const { findings } = await call('audits.get', { revisionId })
    return findings.find(({ sources }) => sources.includes('shop/storefront'))
  }
  const { id: findingId } = await storefrontIn(revision)
  await call('audits.accept', { revisionId: revision.id, findingId, reason: 'It needs six steps' })
  const revise = (text) => call('revisions.add', { projectId: revision.projectId, files: [upload('shop.yaml', text)] })
  return { call, db, revision, findingId, storefrontIn, revise }
}

test('an acceptance lapses when its exposure gets easier, and its reason is shown', SLOWLY, async () => {
  const { storefrontIn, revise } = await accepted()
  expect((await storefrontIn(await revise(`${SHOP}\n# A comment.\n`))).accepted).toBeDefined()
  const finding = await storefrontIn(await revise(SHORTER))
  expect(finding).toMatchObject({ steps: 1, outgrew: { reason: 'It needs six steps' } })
  expect(finding.accepted).toBeUndefined()
})

test('so does one of format 2, which has no cost, and it holds under another id', SLOWLY, async () => {
  const { call, db, revision, findingId, storefrontIn, revise } = await accepted()
  const { projectId } = revision
  const store = new Store(db)
  const { id, title, target, severity, sources, reason, createdAt } = store.acceptances.list(projectId)[0]
  const record = store.audits.get(revision.id)
  const findings = record.audit.findings.map((each) => (each.id === id ? { ...each, id: 'older' } : each))
  store.audits.save(revision.id, { ...record, audit: { ...record.audit, findings, exposures: undefined } })
  store.acceptances.remove(projectId, id)
  store.acceptances.add(projectId, { id: 'older', title, target, severity, sources, reason, createdAt })
  store.close()

  expect((await storefrontIn(revision)).accepted).toMatchObject({ reason })
  expect((await storefrontIn(await revise(SHORTER))).outgrew).toMatchObject({ reason })
  await call('audits.reopen', { projectId, findingId, revisionId: revision.id })
  expect(await storefrontIn(revision)).not.toHaveProperty('accepted')
})

test('Compare does not call a revision closed where a saved question has opened', SLOWLY, async () => {
  const { call, open } = startWorkbench()
  const ward = (condition) =>
    upload(
      'a.arbac',
      `Roles Boss Desk Doctor Chief; Users ann bob; UA <ann,Boss> <bob,Desk>; CA <Boss,${condition},Doctor> <Boss,Doctor&Boss,Chief>; Goal Chief;`,
    )
  const { id: olderId, projectId } = await open(ward('-Desk'))
  const { id: newerId } = await call('revisions.add', { projectId, files: [ward('-Boss')] })
  const compare = () => call('compare.revisions', { jobId: crypto.randomUUID(), olderId, newerId, question: {} })
  expect((await compare()).outcome).toBe('closed')
  const saved = {
    name: 'The desk stays out',
    question: { from: 'bob', reach: 'Doctor' },
    options: DEFAULT_OPTIONS,
    expected: 'safe' as const,
  }
  await call('questions.save', { projectId, ...saved })
  expect(await compare()).toMatchObject({ outcome: 'opened', gained: [saved.name], lost: ['goal'] })
})
