import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { audit } from '../../../../src/main/operations/audit/audit'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { needCase, needDebianPolicy, needProgram } from '../../../support/needs'
import { testPath } from '../../../support/test-folder'
import { compileCil, fileAt } from '../../families/selinux/support'
import { presented, ranked } from './ranking-support'

const PATIENT = { timeout: 600_000 }

test('Debian’s programs that do their job are set apart, also once it is recompiled', PATIENT, async (context) => {
  const path = needDebianPolicy(context)
  const result = await ranked(fileAt(path))
  expect(result.open[0]).toMatch(/^user_t and \d+ other domains can switch SELinux off through xserver_t/)
  const isExpected = (source: string): boolean =>
    result.findings.some(({ sources, expected }) => expected && sources.includes(source))
  expect(
    ['sshd_t', 'rshd_t', 'munin_t', 'nrpe_t', 'inetd_t', 'run_init_t'].filter((each) => !isExpected(each)),
  ).toEqual([])
  expect(result.open).toContainEqual(expect.stringMatching(/^minissdpd_t .* load kernel modules/))

  const cil = testPath('policy.cil')
  execFileSync(needProgram(context, 'checkpolicy'), ['-M', '-b', '-C', '-o', cil, path], { stdio: 'ignore' })
  const recompiled = await openPolicy([fileAt(compileCil(context, readFileSync(cil, 'utf8'), '-N'))])
  const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 280 }
  expect(presented(audit(recompiled, { question: {}, options }))).toEqual(presented(result))
})

test('in a Red Hat policy, the surprising source leads and a hub is split', PATIENT, async (context) => {
  const { open } = await ranked(fileAt(needCase(context, 'selinux/targeted.33')))
  expect(open).toContainEqual(expect.stringMatching(/^colord_t .* write raw memory/))
  const intoHub = open.filter((title) => title.includes('through spc_t'))
  expect(intoHub.length).toBeGreaterThan(1)
  for (const title of intoHub) expect(title).toMatch(/a program labelled \w+\.$/)
})
