import { readdirSync, readFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { folderWith, withTools } from '../main/families/kubernetes/repository/folders'
import { account, binding, role, workload } from '../main/families/kubernetes/support'
import { testPath } from '../support/test-folder'
import { dropFolder } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const overlay = {
  namespace: 'shop',
  resources: ['../../base', 'rbac.yaml'],
  secretGenerator: [{ name: 's', envs: ['.env'] }],
}
const reads = (resource) => [role('reader', [`list ${resource}`]), binding('reader', 'reader', ['shop/app'])]

test('a repository is dropped, rendered and fixed, and none of its secrets is stored', {
  timeout: 240_000,
}, async (context) => {
  const [others, db] = [process.env.PATH, testPath()]
  withTools(context, 'helm')
  vi.stubEnv('PATH', process.env.PATH + delimiter + others)
  const folder = folderWith({
    'base/kustomization.yaml': { resources: ['app.yaml'] },
    'base/app.yaml': [account('app'), workload('Deployment', 'app', 'app')],
    'overlays/prod/kustomization.yaml': overlay,
    'overlays/prod/rbac.yaml': reads('pods'),
    'overlays/prod/.env': 'a=hunter2',
    'overlays/staging/kustomization.yaml': overlay,
    'overlays/staging/rbac.yaml': reads('secrets'),
    'wiki/Chart.yaml': { apiVersion: 'v2', name: 'wiki', version: '1.0.0' },
    'wiki/values.yaml': { role: 'cluster-admin', password: 'hunter2' },
    'wiki/templates/_helpers.tpl': '{{ define "role" }}{{ .Values.role }}{{ end }}',
    'wiki/templates/rbac.yaml': [binding('wiki', '{{ include "role" . }}', ['docs/wiki'])],
    'wiki/templates/secret.yaml':
      'apiVersion: v1\nkind: Secret\nmetadata: {name: s}\nstringData:\n  a: {{ .Values.password }}\n',
    'rbac.jsonnet': "{ kind: 'RoleBinding' }",
    'hack/app.te': 'policy_module(app, 1.0)',
  })
  const { page } = await openApp(context, [], db)
  await page.getByText('Shop cluster').waitFor()
  await dropFolder(page, folder)
  await page.locator('.finding').filter({ hasText: 'docs/wiki can already do everything' }).waitFor()
  await page.getByText('rbac.jsonnet may make roles or workloads').first().waitFor()
  const finding = page.locator('.finding').filter({ hasText: 'Found in overlays/staging' })
  await finding.getByRole('button', { name: 'Rules' }).click()
  await page
    .getByText(/overlays\/staging\/rbac.yaml/)
    .first()
    .waitFor()
  await inspect(page, 'repository-findings')

  await finding.getByRole('button', { name: 'Fix' }).click()
  await page.getByRole('region', { name: 'Fix 1' }).getByRole('button', { name: 'Apply as a new revision' }).click()
  await page.getByText('Revision 2').first().waitFor()
  const stored = readdirSync(dirname(db)).map((name) => readFileSync(join(dirname(db), name), 'latin1'))
  expect(stored.join()).toContain('rbac.yaml (rendered)')
  expect(stored.join()).not.toContain('hunter2')
})
