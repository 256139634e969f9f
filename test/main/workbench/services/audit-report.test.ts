import { createHash } from 'node:crypto'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { auditReport } from '../../../../src/shared/reports/audit-report'
import { testPath } from '../../../support/test-folder'
import { startWorkbench, upload } from '../../../support/workbench'
import { runNode } from '../../store/support/databases'

const ADMIN = `apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata: {name: bot}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: cluster-admin}
subjects: [{kind: ServiceAccount, name: bot, namespace: ci}]
`
const secret = (value: string) => `apiVersion: v1\nkind: Secret\nmetadata: {name: db}\nstringData: {key: ${value}}\n`
const sha256 = (text: string) => createHash('sha256').update(text).digest('hex')
const headings = (html: string) => [...html.matchAll(/<h2[^>]*>(.*?)<\/h2>/g)].map(([, title]) => title)
const hashes = (html: string) => [...html.matchAll(/<code>([0-9a-f]{64})</g)].map(([, hash]) => hash)
const office = (rules: string) =>
  upload(
    'office.arbac',
    `Roles Boss Staff Temp Root; Users ann bob cat; UA <ann,Boss> <bob,Staff> <cat,Staff> <cat,Temp>; CR; CA ${rules}; Goal Root;`,
  )

function start() {
  const bench = startWorkbench()
  const make = (revisionId: number) =>
    bench.call('audits.make', { jobId: 'audit', revisionId, options: DEFAULT_OPTIONS })
  return { ...bench, make, report: (revisionId: number) => bench.call('audits.report', { revisionId }) }
}

test('a report opens on the worst finding, the first step and the map, even where the advice was cancelled', async () => {
  const { call, open, make, report } = start()
  const { id } = await open(office('<Boss,Staff,Root>'))
  const { findings } = await make(id)
  const advising = call('audits.advise', { jobId: 'advice', revisionId: id }).catch(() => null)
  const [html] = await Promise.all([report(id), call('jobs.cancel', { jobId: 'advice' }), advising])
  expect(headings(html).slice(0, 4)).toEqual(['What is wrong', 'What to do first', 'Plan', 'Findings'])
  expect(headings(html).at(-1)).toBe('Files')
  const opening = html.slice(0, html.indexOf('id="plan"'))
  expect(opening).toContain(findings[0].title)
  expect(opening).toMatch(/What to do first.*<code>[^<]+<\/code>.*It closes 1 finding.*Map of the audit/s)
})

test('what has shrunk and what is expected have sections, and a missing plan is said to be missing', async () => {
  const { call, open, make } = start()
  const first = await open(office('<Boss,Staff,Root>'))
  await make(first.id)
  const { id } = await call('revisions.add', { projectId: first.projectId, files: [office('<Boss,Staff&-Temp,Root>')] })
  await make(id)
  const audit = await call('audits.get', { revisionId: id })
  const html = (findings = audit.findings) =>
    auditReport({
      policy: 'office',
      kind: 'arbac',
      files: [],
      audit: { ...audit, findings },
      evidence: {},
      time: 0,
    }).html()
  expect(html()).toMatch(/<h3>Shrunk<\/h3>.*Shrunk by 1: cat\./)
  expect(html()).toContain('No plan could be worked out')
  const expected = html(audit.findings.map((each) => ({ ...each, expected: 'Staff run the system' })))
  expect(expected).toMatch(/Expected, and so not counted.*Staff run the system/s)
  expect(headings(expected)).not.toContain('What is wrong')
})

test('the files are listed as they were given, in the workbench, in a copy and on the command line', async () => {
  const { call, open, make, report, db } = start()
  const texts = { 'admin.yaml': ADMIN, 'db.yaml': secret('swordfish'), 'README.md': 'Not a manifest' }
  const inFolder = (files: Record<string, string>) =>
    Object.entries(files).map(([name, text]) => ({ ...upload(`chart/${name}`, text), folder: 'chart' }))
  const { id, projectId } = await open(...inFolder(texts))
  await make(id)
  const archive = Buffer.from(await call('projects.export', { projectId }), 'base64')
  const copy = await open(upload('chart.leakpath', archive))

  const [folder, path] = [testPath('chart'), testPath('audit.html')]
  mkdirSync(folder)
  for (const [name, text] of Object.entries(texts)) writeFileSync(join(folder, name), text)
  await runNode(['bin/leakpath.js', 'audit', folder, '--report', path])
  const reports = [await report(id), await report(copy.id), readFileSync(path, 'utf8')]
  for (const html of reports) {
    expect(hashes(html)).toEqual([sha256(ADMIN), sha256(secret('swordfish'))])
    expect(html).not.toContain('leakpath-notes')
  }
  const stored = [db, `${db}-wal`].map((each) => readFileSync(each))
  expect([...reports, gunzipSync(archive), ...stored].filter((each) => each.includes('swordfish'))).toEqual([])

  const again = await call('revisions.add', { projectId, files: inFolder({ ...texts, 'db.yaml': secret('rotated') }) })
  expect([again.id, hashes(await report(id))[1]]).toEqual([id, sha256(secret('rotated'))])
}, 60_000)
