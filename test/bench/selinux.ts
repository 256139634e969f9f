import { join } from 'node:path'
import { CASES, DEBIAN_POLICY, findProgram } from '../support/needs'
import { cost, type Measurement, measure, met, outputOf, resultOf, target } from './measure'
import { race, raceTable } from './race'
import { isWanted, type Settings } from './settings'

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

function judge(policy: (typeof POLICIES)[number], at: number, ours: Measurement[], sedta: Measurement | undefined) {
  const { ratio, controlSeconds } = policy
  const [run, { from, semantics }] = [ours[at], QUESTIONS[at]]
  if (semantics === 'control') {
    const kernel = ours[QUESTIONS.findIndex((each) => each.from === from && each.semantics === 'kernel')]
    const factor = run.seconds / kernel.seconds
    return `${controlSeconds} s, 2× kernel's (is ${factor.toFixed(1)}×): ${met(factor <= 2 && run.seconds < controlSeconds)}`
  }
  if (!sedta) return '–'
  const speedup = sedta.seconds / run.seconds
  // A safe answer is also asked under `control`, and explained.
  if (resultOf(run).verdict === 'safe') return `none (is ${speedup.toFixed(1)}×)`
  return `${ratio}× in less memory (is ${speedup.toFixed(1)}×): ${met(speedup >= ratio && run.megabytes < sedta.megabytes)}`
}

/** Returns the names of the policies on which Leakpath gives no verdict, or another than sedta. */
export function benchSelinux(settings: Settings): string[] {
  const print = raceTable(settings, 'Policy', 'Question', 'leakpath check', 'sedta -S', 'Target', 'On an open policy')
  const wrong = POLICIES.filter((policy) => {
    const { name, path } = policy
    if (!isWanted(settings, 'selinux', name, path)) return false
    const peer = findProgram('sedta')
      ? ['sedta', '-p', path, '-s', QUESTIONS[0].from, '-t', QUESTIONS[0].reach, '-S']
      : undefined
    const races = QUESTIONS.map((question, at) => {
      const flags = Object.entries(question).flatMap(([key, value]) => [`--${key}`, value])
      return race(settings, ['check', path, ...flags], { isHeld: true, peer: at === 0 ? peer : undefined })
    })
    const [ours, sedta] = [races.map((each) => each.ours), races[0].peer]
    const opener = { from: 'init_t', reach: 'passwd_t' }
    const probe = [
      process.execPath,
      join(settings.folder, 'probe.mjs'),
      'ask',
      path,
      JSON.stringify([opener, ...QUESTIONS]),
    ]
    const further = outputOf(measure(probe, 120))
    for (const [at, { from, reach, semantics }] of QUESTIONS.entries()) {
      print(
        races[at],
        name,
        `${from} → ${reach} (${semantics})`,
        `${resultOf(ours[at]).verdict}, ${cost(ours[at])}`,
        sedta ? cost(sedta) : '–',
        judge(policy, at, ours, sedta),
        `${further[at + 1]?.toFixed(0)} ms`,
      )
    }
    const reach = race(settings, ['reach', path, '--from', REACH.from], { isHeld: true })
    const types = `${Object.keys(outputOf(reach.ours).reached ?? {}).length} types, ${cost(reach.ours)}`
    print(reach, name, `reach from ${REACH.from}`, types, '–', target(reach.ours, REACH.seconds), '–')
    const disagrees = sedta && resultOf(ours[0]).verdict !== (/^Step 1:/m.test(sedta.stdout) ? 'unsafe' : 'safe')
    return disagrees || [...ours, reach.ours].some(({ status }) => status > 1)
  })
  return wrong.map(({ name }) => name)
}
