// Where a saved patch applies, and what saving may cost.

import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { loadAll } from 'js-yaml'
import { expect, test, vi } from 'vitest'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { LEAKPATH, scratchFolder } from '../../../support/cli'
import { startWorkbench, upload } from '../../../support/workbench'
import { account, binding, openText, yamlOf } from './support'

const QUESTION = { from: 'user:ann', reach: 'cluster-admin' }
const ASK = ['--from', 'user:ann', '--reach', 'cluster-admin']
const PATH = 'team a/admins.yaml'
const FILES = {
  'other/x.yaml': yamlOf([account('a/x')]),
  [PATH]: yamlOf([binding('b', 'cluster-admin', ['user:ann'])]),
}

function tree() {
  const top = scratchFolder()
  const repo = join(top, 'repo')
  mkdirSync(join(top, 'elsewhere'))
  for (const [path, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(repo, path)), { recursive: true })
    writeFileSync(join(repo, path), text)
  }
  symlinkSync('repo', join(top, 'link'))
  const applyIn = (cwd, input, [program, ...args] = ['patch', '-p1', '--batch']) => {
    execFileSync(program, args, { cwd, input, stdio: 'pipe' })
    expect(loadAll(readFileSync(join(repo, PATH), 'utf8'))).toEqual([binding('b', 'cluster-admin', [])])
    writeFileSync(join(repo, PATH), FILES[PATH])
  }
  return { top, repo, applyIn }
}

test.for([
  ['.', 'repo', '.'],
  ['.', 'link/', '.'],
  ['repo', '.', 'repo'],
  ['elsewhere', '../repo', 'repo'],
])('run in %s on %s, a patch applies in %s', ([where, argument, root]) => {
  const { top, applyIn } = tree()
  const args = [LEAKPATH, 'repair', argument, ...ASK, '--save', join(top, 'fixes')]
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: join(top, where), encoding: 'utf8' })
  expect([status, /apply the patch in .*repo\.$/m.test(stderr)]).toEqual([0, where !== root])
  const patch = readFileSync(join(top, 'fixes/fix-1.patch'))
  applyIn(join(top, root), patch)
  applyIn(join(top, root), patch, ['git', 'apply'])
})

test('from the workbench it applies in the folder that was opened, and the fix can be applied as a revision', async () => {
  const { repo, applyIn } = tree()
  const { open, ask, call, ended, db } = startWorkbench()
  const revision = await open(
    ...Object.entries(FILES).map(([path, text]) => ({ ...upload(`repo/${path}`, text), folder: 'repo' })),
  )
  const runId = (await ask(revision.id, QUESTION)).id
  const question = { ...QUESTION, cutRules: ['ClusterRoleBinding b: subject user:ann'] }
  applyIn(repo, (await call('repair.forms', { jobId: 'forms', runId, question })).files[0].text)

  // The command line gives the same folder the same names, so it adds no revision.
  spawnSync(process.execPath, [LEAKPATH, 'check', repo, ...ASK, '--project', 'repo', '--db', db])
  const run = await ended((await call('repair.apply', { runId, question })).id)
  expect([run.verdict, run.revisionNumber]).toEqual(['safe', 2])
})

test('a fix that the time does not reach is named, and not saved', async () => {
  const { saveFixes } = await import('../../../../src/main/hosts/cli/fix-files')
  const { stderr } = await import('../../../../src/main/hosts/cli/terminal')
  const said = vi.spyOn(stderr, 'write').mockReturnValue(true)
  const folder = join(scratchFolder(), 'fixes')
  // Opening these takes far longer than the time that is given, and a parser never looks at the clock.
  const text = FILES[PATH] + '---\n{ apiVersion: v1, kind: ConfigMap, data: { a: b } }\n'.repeat(1_500_000)
  const fix = { cuts: [], question: { ...QUESTION, cutRules: ['ClusterRoleBinding b: subject user:ann'] } }
  const saving = { policy: openText(FILES[PATH]), files: [{ name: 'test.yaml', bytes: Buffer.from(text) }] }
  const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 0.2 }
  expect([await saveFixes(folder, [fix, fix], { ...saving, options }), existsSync(folder)]).toEqual([false, false])
  expect(said.mock.calls.join()).toMatch(/^Fixes 1 and 2 were not saved: the time ran out.*--timeout/)
})
