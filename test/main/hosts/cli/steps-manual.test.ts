import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { WIDGETS_PATH } from '../../../support/added-steps'
import { leakpath, scratchFile } from '../../../support/cli'
import { ROOT } from '../../../support/needs'
import { samplePath } from '../../../support/workbench'

const PAGE = readFileSync(join(ROOT, 'docs/steps.md'), 'utf8')
const EXAMPLES = [...PAGE.matchAll(/```acm\n(.*?)```\n\n```(sh|text)\n(.*?)\n```/gs)].map(([, text, kind, shown]) => ({
  text,
  kind,
  shown,
}))
const POLICIES = { 'cluster.yaml': WIDGETS_PATH, 'webshop.33': samplePath('selinux/webshop.33') }

test('every example of docs/steps.md shows what it does', () => {
  expect(EXAMPLES).toHaveLength(PAGE.split('```acm').length - 1)
})

test.for(EXAMPLES)('example %# of docs/steps.md does what it says', ({ text, kind, shown }) => {
  const steps = scratchFile('steps.acm', text)
  if (kind === 'text') {
    expect(
      leakpath('info', WIDGETS_PATH, steps)
        .stderr.replace(`${dirname(steps)}/`, '')
        .trimEnd(),
    ).toBe(shown)
    return
  }
  const [line, commands] = shown.split(/ +# unsafe: /)
  const [, command, policy, , ...flags] = line.split(' ')
  expect(leakpath(command, POLICIES[policy], ...flags).status).toBe(0)
  const { witness } = leakpath(command, POLICIES[policy], steps, ...flags, '--json').json()
  expect(witness.map((step) => step.command).join(', ')).toBe(commands)
})
