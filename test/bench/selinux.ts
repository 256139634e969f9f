import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { times } from '../support/generators/random'
import { CASES, DEBIAN_POLICY, findProgram, ROOT } from '../support/needs'
import { cost, measure, median, printHeader, printRow, resultOf } from './measure'
import { CHECK, type Settings } from './settings'

const POLICIES = [
  { name: 'selinux-debian', path: DEBIAN_POLICY, ratio: 5, controlSeconds: 1 },
  { name: 'selinux-targeted', path: join(CASES, 'selinux/targeted.33'), ratio: 15, controlSeconds: 2 },
]

/** The first is the one that sedta answers too. */
const QUESTIONS = [
  { from: 'user_t', reach: 'sysadm_t', semantics: 'types' },
  { from: 'user_u:user_r:user_t:s0', reach: 'sysadm_t', semantics: 'kernel' },
  { from: 'staff_u:staff_r:staff_t:s0', reach: 'sysadm_t', semantics: 'kernel' },
  { from: 'user_u:user_r:user_t:s0', reach: 'sysadm_t', semantics: 'control' },
  { from: 'staff_u:staff_r:staff_t:s0', reach: 'sysadm_t', semantics: 'control' },
]
const REACH = { from: 'staff_u:staff_r:staff_t:s0', seconds: 1 }

const met = (isMet: boolean) => (isMet ? 'met' : 'MISSED')

/** Returns the names of the policies on which Leakpath and sedta disagree. */
export function benchSelinux({ pattern, runs, folder }: Settings): string[] {
  const policies = POLICIES.filter(({ name, path }) => {
    const lacking = !findProgram('sedta') ? 'sedta' : !existsSync(path) && path
    if (pattern.test(name) && lacking) console.log(`\n${name} is left out: ${lacking} is missing.`)
    return pattern.test(name) && !lacking
  })
  if (policies.length === 0) return []
  printHeader('Policy', 'Question', 'leakpath check', 'sedta -S', 'Target', 'On an open policy')
  const wrong = policies.filter(({ name, path, ratio, controlSeconds }) => {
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
      const kernel = ours[QUESTIONS.findIndex((each) => each.from === from && each.semantics === 'kernel')]
      const target = () => {
        if (semantics === 'control') {
          const factor = run.seconds / kernel.seconds
          return `${controlSeconds} s, 2× kernel's (is ${factor.toFixed(1)}×): ${met(factor <= 2 && run.seconds < controlSeconds)}`
        }
        // A safe answer is also asked under `control`, and explained.
        if (resultOf(run).verdict === 'safe') return `none (is ${speedup.toFixed(1)}×)`
        return `${ratio}× in less memory (is ${speedup.toFixed(1)}×): ${met(speedup >= ratio && run.megabytes < sedta.megabytes)}`
      }
      printRow(
        name,
        `${from} → ${reach} (${semantics})`,
        `${resultOf(run).verdict}, ${cost(run)}`,
        cost(sedta),
        target(),
        `${further[at].toFixed(0)} ms`,
      )
    })
    const listing = [process.execPath, join(ROOT, 'bin/leakpath.js'), 'reach', path, '--from', REACH.from, '--json']
    const reach = median(times(runs, () => measure(listing, 120)))
    const types = `${Object.keys(JSON.parse(reach.stdout).reached).length} types, ${cost(reach)}`
    printRow(
      name,
      `reach from ${REACH.from}`,
      types,
      '–',
      `${REACH.seconds} s: ${met(reach.seconds < REACH.seconds)}`,
      '–',
    )
    return resultOf(ours[0]).verdict !== (/^Step 1:/m.test(sedta.stdout) ? 'unsafe' : 'safe')
  })
  return wrong.map(({ name }) => name)
}
