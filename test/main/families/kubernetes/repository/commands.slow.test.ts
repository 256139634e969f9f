// The commands on a repository with two overlays, as a user runs them.

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test, vi } from 'vitest'
import { leakpath } from '../../../../support/cli'
import { testPath } from '../../../../support/test-folder'
import { account, binding, object, role, workload } from '../support'
import { folderWith, VIEWER, withTools } from './folders'

vi.setConfig({ testTimeout: 300_000 })
beforeEach((context) => withTools(context))

const reads = (resource) => [role('reader', [`list ${resource}`]), binding('reader', 'reader', ['shop/app'])]
const overlay = { namespace: 'shop', resources: ['../../base', 'rbac.yaml'] }
const repository = (prod, staging) =>
  folderWith({
    'base/kustomization.yaml': { resources: ['app.yaml'] },
    'base/app.yaml': [account('app'), workload('Deployment', 'app', 'app')],
    'overlays/prod/kustomization.yaml': overlay,
    'overlays/prod/rbac.yaml': reads(prod),
    'overlays/staging/kustomization.yaml': overlay,
    'overlays/staging/rbac.yaml': reads(staging),
  })
const QUESTION = ['--from', 'shop/app', '--access', 'list:secrets']

test('a leak that prod gains fails a baseline and a diff, though staging had it', () => {
  const [older, newer, baseline] = [repository('pods', 'secrets'), repository('secrets', 'secrets'), testPath('b.json')]
  writeFileSync(baseline, leakpath('audit', older, '--json').stdout)
  expect(leakpath('audit', older, '--baseline', baseline).status).toBe(0)
  expect(leakpath('audit', newer, '--baseline', baseline).status).toBe(1)
  const { status, stdout } = leakpath('diff', older, newer)
  expect(status).toBe(1)
  expect(stdout).toContain('overlays/prod/rbac.yaml')
  expect(leakpath('diff', older, newer, ...QUESTION).status).toBe(1)
  expect(leakpath('diff', older, older).status).toBe(0)
})

test('findings, witnesses and fixes lead to the overlay that leaks', () => {
  const [folder, sarif, result] = [repository('pods', 'secrets'), testPath('a.sarif'), testPath('r.json')]
  const { findings } = leakpath('audit', folder, '--json', '--sarif', sarif).json()
  expect(readFileSync(sarif, 'utf8')).toContain('overlays/staging/rbac.yaml')
  expect(leakpath('audit', folder, '--alternative', 'overlays/prod').status).toBe(0)
  writeFileSync(result, leakpath('check', folder, ...QUESTION, '--routes', '--json').stdout)
  expect(leakpath('verify', folder, '--result', result).status).toBe(0)
  expect(leakpath('who', folder, '--access', 'list:secrets').stdout).toMatch(/shop\/app.*overlays\/staging/)
  expect(leakpath('reach', folder, '--from', 'shop/app').stderr).not.toContain('rror')
  const fixes = join(testPath('x'), '..')
  expect(leakpath('repair', folder, '--finding', findings[0].id, '--save', fixes).status).toBe(0)
  expect(readFileSync(join(fixes, 'fix-1.patch'), 'utf8')).toContain('--- a/overlays/staging/rbac.yaml')
})

test('a change within a chart that is not rendered fails a baseline', () => {
  const withChart = (template) =>
    folderWith({
      'rbac.yaml': [...VIEWER, object('v1', 'Service', 'ops/s')],
      'wiki/Chart.yaml': { apiVersion: 'v2', name: 'wiki', version: '1.0.0' },
      'wiki/templates/rbac.yaml': `kind: RoleBinding\nroleRef: {name: {{ .Values.${template} }} }\n`,
    })
  const [first, baseline] = [leakpath('audit', withChart('one'), '--json'), testPath('b.json')]
  expect(first.status).toBe(3)
  writeFileSync(baseline, first.stdout)
  expect(leakpath('audit', withChart('one'), '--baseline', baseline).status).toBe(0)
  expect(leakpath('audit', withChart('two'), '--baseline', baseline).status).toBe(3)
})
