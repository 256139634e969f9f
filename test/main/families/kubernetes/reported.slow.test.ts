// Faults from public reports and from a real server, each with its right exit codes. They are not in the repository.

import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { LEAKPATH } from '../../../support/cli'
import { needCase } from '../../../support/needs'
import { ask, clusterOf, openText } from './support'

test('each reported fault gives its right result', { timeout: 300_000 }, (context) => {
  const list = needCase(context, 'reported/expected.json')
  const cwd = dirname(list)
  const isOfSelinux = ({ name }) => /^(se|sys|cil|path)-/.test(name)
  const cases = JSON.parse(readFileSync(list, 'utf8')).filter((each) => !isOfSelinux(each))
  const wrong = cases.flatMap(({ name, args, exit, contains = '' }) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [LEAKPATH, ...args], { cwd, encoding: 'utf8' })
    return exit.includes(status) && (stdout + stderr).includes(contains) ? [] : `${name} exits with ${status}`
  })
  expect([cases.length > 0, wrong]).toEqual([true, []])
})

test('at most one in ten accounts of real manifests is undecided for cluster-admin', {
  timeout: 300_000,
}, (context) => {
  const folder = needCase(context, 'kubernetes/manifests')
  const paths = [needCase(context, 'kubernetes/cluster.yaml'), ...readdirSync(folder).map((name) => join(folder, name))]
  const verdicts = paths.flatMap((path) => {
    const text = readFileSync(path, 'utf8')
    const conditions = path.endsWith('argo-cd.yaml') ? { namespace: 'argocd' } : {}
    const cluster = clusterOf(text, conditions)
    const policy = openText(text)
    return cluster.manifests.accounts.map((account) => {
      const from = `${cluster.scopeOf(account)}/${account.name}`
      return ask(policy, { ...conditions, from, reach: 'cluster-admin' }).verdict === 'unknown'
    })
  })
  expect(verdicts.filter(Boolean).length).toBeLessThanOrEqual(verdicts.length / 10)
})
