import { readFileSync, writeFileSync } from 'node:fs'
import { gunzipSync, gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { auditHeadline } from '../../../../src/shared/audit/words'
import { settingHint } from '../../../../src/shared/families/audit-settings'
import { testPath } from '../../../support/test-folder'
import { samplePath, startWorkbench, upload } from '../../../support/workbench'
import { copyOf, fixturePath, runNode } from '../../store/support/databases'

const HOMELESS = `
apiVersion: v1
kind: ServiceAccount
metadata: {name: bot}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: {name: runner}
rules: [{apiGroups: [""], resources: [pods], verbs: [create]}]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: {name: runner}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: runner}
subjects: [{kind: ServiceAccount, name: bot}]
`
const MIGRATING = { bools: { webshop_can_migrate: true } }

function start(options?: Parameters<typeof startWorkbench>[0]) {
  const bench = startWorkbench(options)
  const make = async (revisionId: number) => {
    await bench.call('audits.make', { jobId: crypto.randomUUID(), revisionId, options: DEFAULT_OPTIONS })
    return bench.call('audits.get', { revisionId })
  }
  return { ...bench, make }
}

test('settings go into the audit and its questions, and audits with different ones are not compared', async () => {
  const { call, open, make } = start()
  const { id, projectId } = await open(upload('bot.yaml', HOMELESS))
  expect((await make(id)).findings[0].sources).toContain('default/bot')

  await call('audits.configure', { projectId, settings: { namespace: 'ci' } })
  expect(await call('audits.get', { revisionId: id })).toMatchObject({ isStale: true })
  const second = await call('revisions.add', { projectId, files: [upload('bot.yaml', `# Later${HOMELESS}`)] })
  const audit = await make(second.id)
  expect(audit.findings[0]).toMatchObject({ question: { from: 'ci/bot', namespace: 'ci' } })
  expect(audit).toMatchObject({ isStale: false, passedOver: { number: 1 } })
  expect(audit.closed).toBeUndefined()
  expect((await call('audits.get', { revisionId: second.id, sinceId: id })).closed).toBeUndefined()
  const history = await call('audits.history', { projectId, offset: 0, limit: 5 })
  expect(history.revisions.map((each) => each.audit?.settings)).toEqual([{ namespace: 'ci' }, undefined])

  await make(id)
  const compared = await call('audits.get', { revisionId: second.id })
  expect([compared.since, compared.changes, compared.passedOver]).toEqual([1, [], undefined])
})

test('a bad value is refused in the words of the workbench, and changes nothing', async () => {
  const { call, open } = start()
  const { projectId } = await open(upload('bot.yaml', HOMELESS))
  const configure = (settings: object, id = projectId) => call('audits.configure', { projectId: id, settings })
  await expect(configure({ namespace: 'No Such' })).rejects.toThrow('cannot be the name of a namespace')
  await expect(configure({ kubeVersion: '2' })).rejects.toThrow('Kubernetes version takes a version from 1.16 on')
  await expect(configure(MIGRATING)).rejects.toThrow('is not a setting of')
  await expect(configure({ exclude: ['escape'] })).rejects.toThrow('exclude')
  expect(await call('audits.settings', { projectId })).toEqual({})
  const policy = await open(upload('selinux/webshop.33'))
  await expect(configure({ bools: { webshop_can_migrat: true } }, policy.projectId)).rejects.toThrow(
    'webshop_can_migrate',
  )
})

test('booleans of the real system are no what-if, and one that a later revision lacks is only noted', async () => {
  const { call, open, make } = start()
  const { id, projectId } = await open(upload('selinux/webshop.33'))
  await call('audits.mark', { projectId, aim: { reach: 'dbadm_t' }, isMarked: true })
  const plain = await make(id)
  await call('audits.configure', { projectId, settings: MIGRATING })
  const audit = await make(id)
  expect(audit.exposures).not.toEqual(plain.exposures)
  expect(audit.findings.every(({ question }) => question.bools?.webshop_can_migrate)).toBe(true)
  expect(auditHeadline(audit).condition).toBeUndefined()
  expect(auditHeadline({ ...audit, settings: undefined }).condition).toBe('if webshop_can_migrate were on')

  const renamed = readFileSync(samplePath('selinux/webshop.33'), 'latin1').replace('_can_migrate', '_may_migrate')
  const next = await call('revisions.add', { projectId, files: [upload('next.33', Buffer.from(renamed, 'latin1'))] })
  const later = await make(next.id)
  expect(later).toMatchObject({ since: 1, isStale: false, exposures: plain.exposures })
  expect(later.warnings).toContain('Set in the project’s audit settings, but not in this policy: webshop_can_migrate.')
  await call('audits.advise', { jobId: 'advice', revisionId: next.id })
  await call('audits.configure', { projectId, settings: { bools: { ...MIGRATING.bools, webshop_may_migrate: true } } })
}, 60_000)

test('the command line takes the project’s settings, lets flags win, and records only what has just those', async () => {
  const { call, open, db } = start()
  const path = testPath('bot.yaml')
  writeFileSync(path, HOMELESS)
  const { projectId } = await open(upload('bot.yaml', HOMELESS))
  await call('audits.configure', { projectId, settings: { namespace: 'ci' } })
  const audit = async (...flags: string[]) => {
    const { stdout, stderr } = await runNode([
      'bin/leakpath.js',
      'audit',
      path,
      '--json',
      '--project',
      'bot.yaml',
      '--db',
      db,
      ...flags,
    ])
    return [JSON.parse(stdout).findings[0].question.from, /^Recorded/m.test(stderr)]
  }
  expect(await audit('--namespace', 'other')).toEqual(['other/bot', false])
  expect(await audit('--kube-version', '1.30')).toEqual(['ci/bot', false])
  expect((await call('projects.get', { projectId })).audit).toBeNull()
  expect(await audit('--namespace', 'ci')).toEqual(['ci/bot', true])
  expect(await audit()).toEqual(['ci/bot', true])
  expect((await call('projects.get', { projectId })).audit).toMatchObject({ isStale: false })
}, 60_000)

test('a duplicate and a project file carry the settings, the whole audit and the acceptances', async () => {
  const { call, open, make } = start()
  const { id, projectId } = await open(upload('kubernetes/shop.yaml'))
  const settings = { namespace: 'shop', kubeVersion: '1.30' }
  await call('audits.configure', { projectId, settings })
  const { findings } = await make(id)
  await call('audits.accept', { revisionId: id, findingId: findings[0].id, reason: 'Known' })
  await call('audits.advise', { jobId: 'advice', revisionId: id })
  const original = await call('audits.get', { revisionId: id })
  expect(original.advice.plan).not.toEqual([])
  const exported = async (of: number) =>
    gunzipSync(Buffer.from(await call('projects.export', { projectId: of }), 'base64')).toString()
  const text = await exported(projectId)
  const acceptance = (all: string) => JSON.parse(/^\{"type":"acceptance".*/m.exec(all)[0])
  expect(acceptance(text)).toMatchObject({ exposures: expect.any(Array), steps: expect.any(Number) })

  const imported = await open(upload('shop.leakpath', gzipSync(text)))
  const { revision: duplicate } = await call('projects.duplicate', { projectId })
  for (const copy of [imported, duplicate]) {
    expect(await call('audits.settings', { projectId: copy.projectId })).toEqual(settings)
    expect(await call('audits.get', { revisionId: copy.id })).toEqual({ ...original, isStale: copy === imported })
    expect(acceptance(await exported(copy.projectId))).toEqual(acceptance(text))
  }
  const damaged = [
    [text.replace('"exposures":[', '"exposures":[7,'), 'audit.audit.exposures.0'],
    [text.replace('"type":"settings","settings":{', '$&"exclude":["escape"],'), 'exclude'],
  ]
  for (const [each, cause] of damaged) await expect(open(upload('p.leakpath', gzipSync(each)))).rejects.toThrow(cause)
}, 60_000)

test('an audit of format 2 is shown as stale, and its acceptance holds when it is made again', async () => {
  const { call, make, open } = start({ db: copyOf(fixturePath(2)) })
  const inDatabase = (await call('projects.list', {})).find(({ name }) => name === 'shop.arbac').revision
  const inFile = await open(upload('old.leakpath', readFileSync(fixturePath(2).replace(/db$/, 'leakpath'))))
  for (const { id, projectId } of [inDatabase, inFile]) {
    const old = await call('audits.get', { revisionId: id })
    expect([old.exposures, old.isStale, old.findings[0].accepted?.reason]).toEqual([undefined, true, 'Known'])
    expect((await call('projects.get', { projectId })).audit).toMatchObject({ isStale: true, counts: { accepted: 1 } })
    const made = await make(id)
    expect(made.isStale).toBe(false)
    expect(made.findings.find((each) => each.id === old.findings[0].id).accepted).toMatchObject({ reason: 'Known' })
  }
})

test('a hint that names a flag points to the setting, and proposes its value', () => {
  expect(settingHint('Routes are missed without --namespace cert-manager.', 'kubernetes')).toEqual({
    text: 'Routes are missed unless the audit setting “Default namespace” is cert-manager.',
    proposed: { namespace: 'cert-manager' },
  })
  expect(settingHint('Use --booleans any.', 'selinux')).toBeUndefined()
})
