import { join } from 'node:path'
import { CASES, DEBIAN_POLICY, findProgram } from '../support/needs'
import { cost, met, outputOf, target } from './measure'
import { race, raceTable } from './race'
import { isWanted, type Settings } from './settings'

const MOST_MEGABYTES = 500

/** sedta takes about as long for any question on a policy, so it is asked one. */
const AUDITS = [
  { name: 'audit-debian', path: DEBIAN_POLICY, seconds: 3, sedta: ['user_t', 'sysadm_t'], mostSedtas: 1 },
  { name: 'audit-pixel', path: join(CASES, 'selinux/pixel6a.30'), seconds: 3, sedta: ['shell', 'runas'] },
  { name: 'audit-targeted', path: join(CASES, 'selinux/targeted.33'), seconds: 8, sedta: ['user_t', 'sysadm_t'] },
  { name: 'audit-Bank4', path: join(CASES, 'arbac/Bank4.arbac'), seconds: 8 },
]
const WHO = ['--reach sysadm_t', '--access shadow_t:file:write']

/** Returns the names of the runs that left something undecided, or failed. */
export function benchAudit(settings: Settings): string[] {
  const wrong: string[] = []
  const printAudit = raceTable(settings, 'Policy', 'leakpath audit', 'Findings', 'Target', 'One sedta -S question')
  for (const { name, path, seconds, sedta, mostSedtas } of AUDITS) {
    if (!isWanted(settings, sedta ? 'selinux' : 'arbac', name, path)) continue
    const peer = sedta && findProgram('sedta') ? ['sedta', '-p', path, '-s', sedta[0], '-t', sedta[1], '-S'] : undefined
    const raced = race(settings, ['audit', path], { isHeld: Boolean(sedta), peer })
    const { findings = [], undecided } = outputOf(raced.ours)
    const ratio = raced.ours.seconds / raced.peer?.seconds
    const aim = mostSedtas ? `; at most ${mostSedtas}: ${met(ratio <= mostSedtas)}` : ''
    const beside =
      raced.peer?.status === 0 ? `${cost(raced.peer)}; the audit takes ${ratio.toFixed(2)} times that${aim}` : '–'
    printAudit(raced, name, cost(raced.ours), `${findings.length}`, target(raced.ours, seconds, MOST_MEGABYTES), beside)
    if (undecided?.length !== 0) wrong.push(name)
  }
  const printWho = raceTable(settings, 'Policy', 'Question', 'leakpath who', 'Domains', 'Target')
  for (const flags of isWanted(settings, 'selinux', 'who-debian', DEBIAN_POLICY) ? WHO : []) {
    const raced = race(settings, ['who', DEBIAN_POLICY, ...flags.split(' ')], { isHeld: true })
    const { ours } = raced
    printWho(raced, 'who-debian', flags, cost(ours), `${outputOf(ours).ways?.length}`, target(ours, 1, MOST_MEGABYTES))
    if (ours.status !== 0) wrong.push('who-debian')
  }
  return wrong
}
