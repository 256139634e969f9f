import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { CASES } from '../support/needs'
import { cost, outputOf, target } from './measure'
import { race, raceTable } from './race'
import { isWanted, type Settings } from './settings'

const REVIEW = join(CASES, 'access-review')
/** As the cases' README gives it. */
const REVIEW_USERS = 139
const GENERATOR = join(CASES, '../tools/large_arbac.py')
const [USERS, ROLES] = [20_000, 200]

/** `who` and `audit` on thousands of users. Returns the names of the rows that are incomplete or name too few or too many. */
export function benchManyUsers(settings: Settings): string[] {
  const print = raceTable(settings, 'Work', 'Time and memory', 'Answer', 'Target')
  const wrong: string[] = []
  const row = (name: string, args: string[], seconds: number, megabytes?: number, expected?: number) => {
    const { limit } = settings
    const raced = race(settings, [...args, '--timeout', String(limit)], { killAfter: limit + 5 })
    const { ways, findings, undecided, unknown } = outputOf(raced.ours)
    const isRight = undecided?.length === 0 && !unknown && (expected === undefined || ways.length === expected)
    const found = ways ? `${ways.length} users` : `${findings?.length} findings`
    const answer = undecided
      ? `${found}, ${undecided.length} undecided${unknown ? ', stopped' : ''}`
      : `exit ${raced.ours.status}`
    print(raced, name, cost(raced.ours), answer, target(raced.ours, seconds, megabytes, isRight))
    if (!isRight) wrong.push(name)
  }
  if (isWanted(settings, 'users', 'who-access-review', REVIEW)) {
    const files = readdirSync(REVIEW).map((name) => join(REVIEW, name))
    row('who-access-review', ['who', ...files, '--leak', 'payroll'], 2, undefined, REVIEW_USERS)
  }
  const stem = join(settings.folder, 'many-users')
  const large = [
    { name: `who-${USERS}`, args: ['who', `${stem}.arbac`, '--reach', 'target'] },
    { name: `audit-${USERS}`, args: ['audit', `${stem}.arbac`] },
  ].filter(({ name }) => isWanted(settings, 'users', name, GENERATOR))
  if (large.length > 0) execFileSync('python3', [GENERATOR, String(USERS), String(ROLES), stem])
  for (const { name, args } of large) row(name, args, 10, 500)
  return wrong
}
