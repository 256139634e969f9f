import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import type { Revision } from '../../../../src/shared/api/records'
import { CHART, notesWith } from '../../../support/gaps'
import { counter } from '../../../support/generators/counter'
import type { apiAt } from '../../../support/http-api'

const ARBAC = `Roles Boss Clerk Auditor Vault;
Users ann bob;
UA <ann,Boss> <bob,Clerk>;
CR <Boss,Clerk>;
CA <Boss,-Clerk&-Boss,Auditor> <Boss,Auditor,Vault>;
SPEC bob Vault;
`
const SECRET = 'apiVersion: v1\nkind: Secret\nmetadata: {name: db}\nstringData: {password: swordfish}\n'
const SNAPSHOT = 'LABEL PID TTY TIME CMD\nweb_u:web_r:webshop_t:s0 812 ? 00:00:01 shop\n'

function file(name: string, content: string | Buffer = readFileSync(`resources/${name}`)) {
  return { name: name.replace(/.*\//, ''), base64: Buffer.from(content).toString('base64') }
}

/** Saves a bit of everything through the services, and leaves runs going. */
export async function fill({ call, ended }: ReturnType<typeof apiAt>, db: string) {
  const open = async (...files: ReturnType<typeof file>[]) =>
    (await call('projects.import', { files })).revision as Revision
  const start = (revision: Revision, question: Question, options = {}) =>
    call('runs.start', { revisionId: revision.id, question, options: { ...DEFAULT_OPTIONS, ...options } })
  const ask = async (...args: Parameters<typeof start>) => ended((await start(...args)).id)
  const save = (projectId: number, name: string, question: Question, expected: 'safe' | 'unsafe' | null) =>
    call('questions.save', { projectId, name, question, options: DEFAULT_OPTIONS, expected })
  const runAll = async (projectId: number) => Promise.all((await call('questions.run', { projectId })).map(ended))

  // A model that is mended, then broken, with notes and saved questions.
  const flawed = await open(file('templates/hru-flawed.acm'))
  const { projectId } = flawed
  await call('projects.update', { projectId, name: 'Löhne & "Gehälter" 給与', notes: 'First line\nSecond line' })
  await save(projectId, 'The intern reads no salaries', { leak: 'internReadsSalaries' }, 'safe')
  const [leak] = await runAll(projectId)
  await call('runs.annotate', { runId: leak.id, notes: 'Reported' })
  await call('repair.find', { runId: leak.id, jobId: 'repair' })
  await ended((await call('runs.repeat', { runId: leak.id })).id)
  const mended = await call('revisions.add', { projectId, files: [file('templates/hru-mended.acm')] })
  await call('revisions.annotate', { revisionId: mended.id, notes: 'The fix' })
  await runAll(projectId)
  await call('editing.save', { projectId, sources: [{ name: 'draft.acm', text: 'model Draft\nset (\n' }] })
  await runAll(projectId)

  // A compiled policy, with every kind of question.
  const policy = await open(file('samples/selinux/webshop.33'))
  const [from, reach] = ['webshop_t', 'sysadm_t']
  await save(policy.projectId, 'Watched', { from, reach: 'dbadm_t' }, null)
  const dropped = await save(policy.projectId, 'Dropped', { from, reach: 'plugin_t' }, 'unsafe')
  await call('questions.delete', { questionId: dropped.id })
  await runAll(policy.projectId)
  await ask(policy, { from, reach }, { shortest: true, seed: 7 })
  await ask(policy, { from, reach: 'dbadm_t', bools: { webshop_can_migrate: true } })
  await ask(policy, { from, reach, semantics: 'types', exclude: ['deploy_t'] })
  await ask(policy, { from, reach, booleans: 'any', cutRules: ['allow webshop_t plugin_t:process transition;'] })
  await ask(policy, { from, access: 'shell_exec_t:file:execute' })
  await ask(policy, { snapshot: SNAPSHOT, reach })

  // ARBAC, copied, sent through a project file and deleted; a model in two files; an empty project.
  const roles = await open(file('shop.arbac', ARBAC))
  await ask(roles, {}, { strategy: 'depsearch' })
  await call('audits.mark', { projectId: roles.projectId, aim: { reach: 'Auditor' }, isMarked: true })
  await call('audits.make', { jobId: 'audit', revisionId: roles.id, options: DEFAULT_OPTIONS })
  const { findings } = await call('audits.get', { revisionId: roles.id })
  await call('audits.accept', { revisionId: roles.id, findingId: findings[0].id, reason: 'Known' })
  await call('projects.import', { files: [{ name: 'shop.leakpath', base64: await call('projects.export', roles) }] })
  await call('projects.delete', { projectId: (await call('projects.duplicate', roles)).id })
  const [model, leaks] = readFileSync('resources/samples/selx.acm', 'utf8').split(/^(?=leak )/m)
  await ask(await open(file('selx.acm', model), file('leaks.acm', leaks)), {})
  await call('projects.create', { name: 'Empty' })
  await call('preferences.set', { theme: 'dark' })
  const check = ['bin/leakpath.js', 'check', 'resources/samples/selx.acm', '--project', 'Nightly', '--db', db]
  await new Promise((done) => execFile(process.execPath, check, done))

  // Manifests with a Secret, audited under the project's settings, with advice and an acceptance.
  const cluster = await open(file('samples/kubernetes/shop.yaml'), file('db.yaml', SECRET))
  await call('audits.configure', { projectId: cluster.projectId, settings: { namespace: 'shop', kubeVersion: '1.34' } })
  const found = await call('audits.make', { jobId: 'cluster', revisionId: cluster.id, options: DEFAULT_OPTIONS })
  await call('audits.accept', { revisionId: cluster.id, findingId: found.findings[0].id, reason: 'For now' })
  await call('audits.advise', { jobId: 'advice', revisionId: cluster.id })
  await call('projects.list', {})

  // A gap that is open, and then assumed harmless.
  const partial = await open(file('templates/hru-mended.acm'), file('leakpath-notes.txt', notesWith(CHART)))
  await ask(partial, { leak: 'internReadsSalaries' })
  await call('gaps.assume', { projectId: partial.projectId, gapIds: [CHART.id], isAssumed: true })
  await ask(partial, { leak: 'internReadsSalaries' })
  await call('audits.make', { jobId: 'gaps', revisionId: partial.id, options: DEFAULT_OPTIONS })

  // Runs that time out, are cancelled, and never end.
  const endless = await open(file('counter.acm', counter({ encoding: 'negation', bits: 40 })))
  await ask(endless, {}, { timeoutSeconds: 0.5 })
  await call('runs.cancel', { runId: (await start(endless, {})).id })
  for (let run = 0; run < 3; run++) await start(endless, {}, { timeoutSeconds: 600 })
}
