import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { times } from '../support/generators/random'
import { CASES, DEBIAN_POLICY, findProgram } from '../support/needs'
import { cost, measure, median, printHeader, printRow, resultOf } from './measure'
import { CHECK, type Settings } from './settings'

const POLICIES = [
  { name: 'selinux-debian', path: DEBIAN_POLICY, ratio: 5 },
  { name: 'selinux-targeted', path: join(CASES, 'selinux/targeted.33'), ratio: 12 },
]

/** The first is the one that sedta answers too. */
const QUESTIONS = [
  { from: 'user_t', reach: 'sysadm_t', semantics: 'types' },
  { from: 'user_u:user_r:user_t:s0', reach: 'sysadm_t', semantics: 'kernel' },
  { from: 'staff_u:staff_r:staff_t:s0', reach: 'sysadm_t', semantics: 'kernel' },
]

/** Returns the names of the policies on which Leakpath and sedta disagree. */
export function benchSelinux({ pattern, runs, folder }: Settings): string[] {
  const policies = POLICIES.filter(({ name, path }) => {
    const lacking = !findProgram('sedta') ? 'sedta' : !existsSync(path) && path
    if (pattern.test(name) && lacking) console.log(`\n${name} is left out: ${lacking} is missing.`)
    return pattern.test(name) && !lacking
  })
  if (policies.length === 0) return []
  printHeader('Policy', 'Question', 'leakpath check', 'sedta -S', 'Target', 'On an open policy')
  const wrong = policies.filter(({ name, path, ratio }) => {
    const commands = [
      ['sedta', '-p', path, '-s', QUESTIONS[0].from, '-t', QUESTIONS[0].reach, '-S'],
      ...QUESTIONS.map((question) => [
        ...CHECK,
        path,
        ...Object.entries(question).flatMap(([key, value]) => [`--${key}`, value]),
      ]),
    ]
    // In turns, so that a change in the machine's load falls on both sides.
    const rounds = times(runs, () => commands.map((command) => measure(command, 120)))
    const [sedta, ...ours] = commands.map((_, at) => median(rounds.map((round) => round[at])))
    const opener = { from: 'init_t', reach: 'passwd_t' }
    const probe = [process.execPath, join(folder, 'probe.mjs'), 'ask', path, JSON.stringify([opener, ...QUESTIONS])]
    const further = JSON.parse(measure(probe, 120).stdout).slice(1)
    ours.forEach((run, at) => {
      const { from, reach, semantics } = QUESTIONS[at]
      const speedup = sedta.seconds / run.seconds
      const met = speedup >= ratio && run.megabytes < sedta.megabytes
      printRow(
        name,
        `${from} → ${reach} (${semantics})`,
        `${resultOf(run).verdict}, ${cost(run)}`,
        cost(sedta),
        `${ratio}× in less memory (is ${speedup.toFixed(1)}×): ${met ? 'met' : 'MISSED'}`,
        `${further[at].toFixed(0)} ms`,
      )
    })
    return resultOf(ours[0]).verdict !== (/^Step 1:/m.test(sedta.stdout) ? 'unsafe' : 'safe')
  })
  return wrong.map(({ name }) => name)
}
