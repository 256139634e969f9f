import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { WIDGETS_PATH as CLUSTER, VIA_WIDGET_PATH as STEPS, VIA_WIDGET, WIDGETS } from '../../../support/added-steps'
import { LEAKPATH, leakpath, scratchFile, scratchFolder } from '../../../support/cli'
import { tree } from '../../../support/small-selinux'
import { samplePath } from '../../../support/workbench'

const QUESTION = ['--from', 'team/app', '--reach', 'cluster-admin']
const commandsOf = ({ witness }) => witness.map(({ command }) => command)

test('a witness has the added step, and holds only with its file', () => {
  expect(leakpath('check', CLUSTER, ...QUESTION).status).toBe(0)
  const run = leakpath('check', STEPS, CLUSTER, ...QUESTION, '--json')
  expect(commandsOf(run.json())).toEqual(['viaWidget'])
  const result = scratchFile('result.json', run.stdout)
  expect(leakpath('verify', CLUSTER, STEPS, '--result', result).status).toBe(0)
  expect(leakpath('verify', CLUSTER, '--result', result).status).toBe(1)
})

test('reach, who, audit and a suite follow it', () => {
  expect(leakpath('reach', CLUSTER, STEPS, '--from', 'team/app', '--json').json().reached['ops/robot']).toBe(1)
  expect(leakpath('who', CLUSTER, STEPS, '--reach', 'cluster-admin', '--json').json().who['team/app']).toBe(1)
  const { findings } = leakpath('audit', CLUSTER, STEPS, '--json').json()
  expect(findings.flatMap(({ sources }) => sources)).toContain('team/app')
  const suite = scratchFile(
    'a.suite',
    `policy ${CLUSTER}\npolicy ${STEPS}\nsafe:\n  from team/app\n  reach cluster-admin\n`,
  )
  expect(leakpath('check', '--suite', suite).status).toBe(1)
})

test('a patch changes the manifests alone', () => {
  const folder = scratchFolder()
  expect(leakpath('repair', CLUSTER, STEPS, ...QUESTION, '--save', folder).status).toBe(0)
  const patch = readFileSync(join(folder, 'fix-1.patch'), 'utf8')
  expect(patch.match(/^\+\+\+ .*/gm)).toEqual([expect.stringContaining('widgets.yaml')])
})

test('steps may come from standard input', () => {
  const run = spawnSync(process.execPath, [LEAKPATH, 'check', CLUSTER, '-', ...QUESTION], { input: VIA_WIDGET })
  expect(run.status).toBe(1)
})

test('in a folder, an .acm file adds steps to manifests, and is a model beside other YAML', () => {
  const manifests = tree({ 'base/all.yaml': WIDGETS, 'steps.acm': VIA_WIDGET })
  expect(commandsOf(leakpath('check', manifests, ...QUESTION, '--json').json())).toEqual(['viaWidget'])
  const payroll = readFileSync(samplePath('payroll.acm'))
  expect(leakpath('info', tree({ 'ci.yaml': 'on: push', 'payroll.acm': payroll }), '--json').json().kind).toBe('acm')
  expect(leakpath('info', tree({ 'all.yaml': WIDGETS, 'payroll.acm': payroll }))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Not read, since they add no steps: payroll.acm'),
  })
})

test.each([
  ['a misspelt name', VIA_WIDGET.replace('ops/robot', 'ops/robto'), /steps.acm:3:12: .*ops\/robot/s],
  ['an empty file', '', /adds no step/],
])('%s is an error', (_, text, error) => {
  const steps = scratchFile('steps.acm', text)
  for (const run of [leakpath('info', CLUSTER, steps), leakpath('check', CLUSTER, steps, ...QUESTION)])
    expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(error) })
})

test('a comparison lists a new step as what opened the cluster', () => {
  const { outcome, changes } = leakpath('diff', CLUSTER, '--with', STEPS, '--json').json()
  expect(outcome).toBe('opened')
  expect(changes.listed).toContainEqual(
    expect.objectContaining({ op: 'added', text: 'do logIn("ops/robot")', explains: true }),
  )
})

test('steps on both sides let a comparison see what a rule opens', () => {
  const before = scratchFile('before.yaml', WIDGETS.replace('[create, get]', '[get]'))
  expect(leakpath('diff', before, CLUSTER).status).toBe(0)
  expect(leakpath('diff', before, CLUSTER, '--with-both', STEPS).status).toBe(1)
})

test('a step without `by` is performed by whoever makes its request', () => {
  expect(leakpath('check', CLUSTER, STEPS, ...QUESTION, '--trust', 'team/app').status).toBe(0)
  expect(leakpath('check', CLUSTER, STEPS, ...QUESTION, '--trust', 'ops/robot').status).toBe(1)
})

test('a variable ranges over the resources that only the cluster names', () => {
  const text = VIA_WIDGET.replace('i: Identity', 'i: Identity, k: Resource').replace('"widgets.example.test"', 'k')
  const { witness } = leakpath('check', CLUSTER, scratchFile('steps.acm', text), ...QUESTION, '--json').json()
  expect(witness[0].args.k).toBe('widgets.example.test')
})

test('a resource that looks like a misspelling is taken once it is declared', () => {
  const text = VIA_WIDGET.replace('widgets.', 'gadgets.')
  const status = (steps) => leakpath('check', CLUSTER, scratchFile('steps.acm', steps), ...QUESTION).status
  expect([status(text), status(`state { Resource = { "gadgets.example.test" } }\n${text}`)]).toEqual([2, 0])
})

function compareWebshop(step, ...flags) {
  const text = `command viaFlaw(from: Context, to: Context) { pre from in controlled and ${step} do takeOver(to) }`
  const steps = scratchFile('steps.acm', text)
  return leakpath('diff', samplePath('selinux/webshop.33'), '--with', steps, ...flags, '--json').json()
}

test('an SELinux policy without steps is compared under the semantics of the one with them', () => {
  expect(compareWebshop('typeOf(to) = "dbadm_t"', '--from', 'web_u:web_r:webshop_t:s0').gained).toEqual(['dbadm_t'])
})

test('with no start, a step added to an SELinux policy opens a target, or leaves the outcome unknown', () => {
  expect(compareWebshop('typeOf(from) = "mailer_t" and typeOf(to) = "sysadm_t"').outcome).toBe('opened')
  expect(compareWebshop('typeOf(from) = "mailer_t" and typeOf(to) = "dbadm_t"').outcome).toBe('unknown')
})
