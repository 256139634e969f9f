// The audit and the matrix share work among sources and fold what they find. `check` asks about each pair by itself.

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { audit } from '../../../../src/main/operations/audit/audit'
import { comparePolicies } from '../../../../src/main/operations/compare/compare'
import { repairFinding } from '../../../../src/main/operations/repair/repair-finding'
import { tenantMatrix } from '../../../../src/main/operations/who/tenant-matrix'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { isOpen, judgeAudit } from '../../../../src/shared/audit/judge'
import { leakpath, scratchFolder } from '../../../support/cli'
import { seeded, times } from '../../../support/generators/random'
import { ask, binding, grant, guarded, object, open, pod, yamlOf } from './support'
import { audited, newsSince, reads, TEAMS, titlesOf } from './tenants-support'

const PATIENT = { timeout: 600_000 }
const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 500 }
const NAMES = ['red', 'blue', 'green']
const PRIVILEGED = { containers: [{ name: 'c', securityContext: { privileged: true } }] }
const RULES = [
  'get secrets',
  'get secrets db',
  'create serviceaccounts/token app',
  'impersonate serviceaccounts',
  'create jobs.batch',
  'create pods/exec',
  'patch pods web',
  'list configmaps',
]

function randomGrants(seed) {
  const { below, pick } = seeded(seed)
  return times(4, (at) => {
    const scope = below(8) === 0 ? '' : `${pick(NAMES)}/`
    return grant(`${scope}g${at}`, `${pick(NAMES)}/${pick(['app', 'app', 'default'])}`, pick(RULES))
  })
}

test('the audit and the matrix have the crossings that check finds, and a further one is always new', PATIENT, () => {
  const tally = { safe: 0, unsafe: 0, further: 0 }
  for (let seed = 0; seed < 8; seed++) {
    const grants = randomGrants(seed)
    const policy = open(...TEAMS, ...grants)
    const [before, after] = [audited([...TEAMS, ...grants.slice(1)]), audit(policy, { question: {}, options })]
    const { crossings } = tenantMatrix(policy, {}, options)
    const hasAll = ({ exposures, targets }, from) =>
      exposures.some(
        ({ source, target }) => source.startsWith(from) && targets.find(({ id }) => id === target).coversParts,
      )
    const stepsIn = ({ exposures }, from, to) => {
      const own = exposures.filter(
        ({ source, target }) => source.startsWith(`${from}/`) && target === `namespace:${to}`,
      )
      return own.length > 0 ? Math.min(...own.map(({ steps }) => steps)) : undefined
    }
    for (const [from, to] of NAMES.flatMap((a) => NAMES.filter((b) => b !== a).map((b) => [a, b]))) {
      const place = `seed ${seed}, ${from} to ${to}`
      const { witness } = ask(policy, { from: `namespace:${from}`, reach: `namespace:${to}` })
      tally[witness ? 'unsafe' : 'safe']++
      expect(crossings.find((each) => each.from === from && each.to === to)?.steps, place).toBe(witness?.length)
      if (hasAll(after, `${from}/`)) expect(witness, place).toBeDefined()
      else expect(stepsIn(after, from, to), place).toBe(witness?.length)
      if (!witness || hasAll(before, `${from}/`) || stepsIn(before, from, to) !== undefined) continue
      tally.further++
      expect(
        newsSince(before, after).some((news) => news.startsWith(`${from}/`)),
        place,
      ).toBe(true)
    }
    expect(newsSince(after, before), `seed ${seed}, with a grant taken away`).toEqual([])
    for (const { question, steps, title } of after.findings)
      expect(ask(policy, question).witness.length, title).toBe(steps)
  }
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(1)
})

test('who gets everything only with a victim has a finding for a crossing that takes none', PATIENT, () => {
  const hooking = [
    ...TEAMS,
    binding('boss', 'cluster-admin', ['green/app']),
    grant('hooks', 'red/app', 'create mutatingwebhookconfigurations.admissionregistration.k8s.io'),
  ]
  expect(newsSince(audited(hooking), audited([...hooking, reads('blue', 'red/app')]))).toEqual([
    'red/app → namespace:blue',
  ])
})

test('an account of kube-system is expected in a tenant’s namespace', PATIENT, () => {
  expect(titlesOf(audited([...TEAMS, reads('blue', 'kube-system/backup')]))).toEqual([
    'expected: kube-system/backup can get into the namespace blue through RoleBinding blue/kube-system-backup.',
  ])
})

test('a group with a harmless binding elsewhere is still at home in its namespace', PATIENT, () => {
  expect(
    audited([...TEAMS, reads('red', 'group:reds'), grant('names', 'group:reds', 'list namespaces')]).findings,
  ).toEqual([])
})

test('a large matrix has one entry for a row that gets into every namespace', PATIENT, () => {
  const policy = open(
    ...TEAMS,
    times(30, (at) => guarded(`n${at}`)),
    binding('operator', 'reader', ['red/app']),
    reads('n7', 'blue/app'),
  )
  expect(tenantMatrix(policy, {}, options).crossings.map(({ from, to }) => `${from} ${to}`)).toEqual([
    'blue n7',
    'red *',
  ])
})

test('a fix closes crossings that go both ways, and a comparison sees them open and close', PATIENT, () => {
  const older = open(...TEAMS)
  const policy = open(...TEAMS, grant('blue/r', 'red/app', 'create pods'), grant('red/r', 'blue/app', 'create pods'))
  const request = { question: {}, options }
  const found = audit(policy, request)
  expect(found.findings).toHaveLength(2)
  for (const { id } of found.findings)
    expect(repairFinding(policy, { ...request, audit: found, findingId: id }).fixes[0].effect.closes).toContain(id)
  const compare = (a, b) =>
    comparePolicies({ older: { name: 'a', policy: a }, newer: { name: 'b', policy: b } }, {}, options, { maxRules: 5 })
  expect(compare(older, policy)).toMatchObject({
    outcome: 'opened',
    gained: expect.arrayContaining(['red/app → namespace:blue']),
  })
  expect(compare(policy, older).outcome).toBe('closed')
})

test('a baseline from before crossings were looked for fails only for what it can show to be new', PATIENT, () => {
  const objects = [...TEAMS, reads('blue', 'red/app'), pod('ops/probe', 'probe', PRIVILEGED)]
  const released = { findings: [], targets: ['cluster-admin', 'secrets'].map((id) => ({ id, phrase: id })) }
  const news = ({ findings }) =>
    findings.filter((each) => isOpen(each) && each.change).flatMap(({ sources }) => sources)
  const judged = judgeAudit(audited(objects), [], released)
  expect([news(judged), judged.undecided[0].title]).toEqual([
    [],
    expect.stringContaining('whether 2 findings here are new'),
  ])
  expect(
    news(judgeAudit(audited([...objects, binding('boss', 'cluster-admin', ['green/app'])]), [], released)),
  ).toEqual(['green/app'])
})

test('the patch for a privileged workload takes only what gives the node away', PATIENT, () => {
  const folder = scratchFolder()
  const volumes = [
    ['root', '/'],
    ['time', '/etc/localtime'],
  ]
  const spec = {
    hostPID: true,
    containers: [
      {
        name: 'c',
        securityContext: { capabilities: { add: ['SYS_ADMIN', 'CHOWN'] } },
        volumeMounts: volumes.map(([name]) => ({ name, mountPath: `/${name}`, readOnly: true })),
      },
    ],
    volumes: volumes.map(([name, path]) => ({ name, hostPath: { path } })),
  }
  const file = join(folder, 'probe.yaml')
  writeFileSync(file, yamlOf([object('apps/v1', 'DaemonSet', 'ops/probe', { spec: { template: { spec } } })]))
  const { stdout } = leakpath(
    'repair',
    file,
    '--from',
    'ops/default',
    '--reach',
    'cluster-admin',
    '--save',
    join(folder, 'fixes'),
  )
  expect(stdout).toContain('DaemonSet ops/probe: privileges')
  const removed = readFileSync(join(folder, 'fixes', 'fix-1.patch'), 'utf8')
    .match(/^- .*/gm)
    .join('\n')
  expect(removed).toMatch(/hostPID.*SYS_ADMIN.*name: root/s)
  expect(removed).not.toMatch(/time|CHOWN/)
})

test('on the command line, a new crossing fails the baseline, and the matrix shows it', PATIENT, () => {
  const folder = scratchFolder()
  const [baseline, older, newer] = ['baseline.json', 'old.yaml', 'new.yaml'].map((name) => join(folder, name))
  writeFileSync(older, yamlOf([...TEAMS, reads('blue', 'red/app')]))
  writeFileSync(newer, yamlOf([...TEAMS, reads('blue', 'red/app'), reads('green', 'red/app')]))
  writeFileSync(baseline, leakpath('audit', older, '--json').stdout)
  expect(leakpath('audit', older, '--baseline', baseline).status).toBe(0)
  expect(leakpath('audit', newer, '--baseline', baseline).status).toBe(1)
  expect(leakpath('reach', newer, '--matrix').stdout).toMatch(/red +now +now +\\/)
})
