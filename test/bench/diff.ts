import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { times } from '../support/generators/random'
import { CASES, DEBIAN_POLICY, ROOT } from '../support/needs'
import { cost, measure, median, printHeader, printRow } from './measure'
import type { Settings } from './settings'

const NAME = 'diff-debian-targeted'
const POLICIES = [DEBIAN_POLICY, join(CASES, 'selinux/targeted.33')]
const STARTS = [undefined, 'user_u:user_r:user_t:s0', 'staff_u:staff_r:staff_t:s0']
const TARGET = { seconds: 2, megabytes: 500 }

/** Two distributions, which have few rules in common. Returns its name if a run fails to find that they differ. */
export function benchDiff({ pattern, runs }: Settings): string[] {
  if (!pattern.test(NAME)) return []
  const lacking = POLICIES.find((path) => !existsSync(path))
  if (lacking) {
    console.log(`\n${NAME} is left out: ${lacking} is missing.`)
    return []
  }
  printHeader('Policies', 'From', 'leakpath diff', 'Gained', 'Changed rules', 'Target')
  const failed = STARTS.filter((from) => {
    const command = [process.execPath, join(ROOT, 'bin/leakpath.js'), 'diff', ...POLICIES, '--json']
    const run = median(times(runs, () => measure([...command, ...(from ? ['--from', from] : [])], 120)))
    const { gained, changes } = JSON.parse(run.stdout || '{}')
    const met = run.seconds < TARGET.seconds && run.megabytes < TARGET.megabytes
    const target = `${TARGET.seconds} s, ${TARGET.megabytes} MB: ${met ? 'met' : 'MISSED'}`
    printRow(
      NAME,
      from ?? 'every domain',
      cost(run),
      `${gained?.length}`,
      `${changes?.added + changes?.removed}`,
      target,
    )
    return run.status !== 1
  })
  return failed.length > 0 ? [NAME] : []
}
