import { join } from 'node:path'
import { CASES, DEBIAN_POLICY } from '../support/needs'
import { cost, outputOf, target } from './measure'
import { race, raceTable } from './race'
import { isWanted, type Settings } from './settings'

const NAME = 'diff-debian-targeted'
const POLICIES = [DEBIAN_POLICY, join(CASES, 'selinux/targeted.33')]
const STARTS = [undefined, 'user_u:user_r:user_t:s0', 'staff_u:staff_r:staff_t:s0']

/** Two distributions, which have few rules in common. Returns its name if a run fails to find that they differ. */
export function benchDiff(settings: Settings): string[] {
  if (!isWanted(settings, 'selinux', NAME, ...POLICIES)) return []
  const print = raceTable(settings, 'Policies', 'From', 'leakpath diff', 'Gained', 'Changed rules', 'Target')
  const failed = STARTS.filter((from) => {
    const raced = race(settings, ['diff', ...POLICIES, ...(from ? ['--from', from] : [])], { isHeld: true })
    const { ours } = raced
    const { gained, changes } = outputOf(ours)
    const counts = [gained?.length, changes?.added + changes?.removed].map(String)
    print(raced, NAME, from ?? 'every domain', cost(ours), ...counts, target(ours, 2, 500))
    return ours.status !== 1
  })
  return failed.length > 0 ? [NAME] : []
}
