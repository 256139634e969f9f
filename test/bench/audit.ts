import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { times } from '../support/generators/random'
import { CASES, DEBIAN_POLICY, findProgram, ROOT } from '../support/needs'
import { cost, type Measurement, measure, median, printHeader, printRow } from './measure'
import type { Settings } from './settings'

const MOST_MEGABYTES = 500
/** sedta takes about as long for any question, so it is asked this many and the rest are reckoned from them. */
const SEDTA_QUESTIONS = 3

const AUDITS = [
  { name: 'audit-debian', path: DEBIAN_POLICY, seconds: 3, hasTypes: true },
  { name: 'audit-pixel', path: join(CASES, 'selinux/pixel6a.30'), seconds: 3, hasTypes: true },
  { name: 'audit-targeted', path: join(CASES, 'selinux/targeted.33'), seconds: 8, hasTypes: true },
  { name: 'audit-Bank4', path: join(CASES, 'arbac/Bank4.arbac'), seconds: 8 },
]
const WHO = ['--reach sysadm_t', '--access shadow_t:file:write']

function target(run: Measurement, seconds: number) {
  return `${seconds} s, ${MOST_MEGABYTES} MB: ${run.seconds < seconds && run.megabytes < MOST_MEGABYTES ? 'met' : 'MISSED'}`
}

/** From a finding's first source to the domain that it goes through, which sedta must be told. */
function sedtaCost(path: string, findings: { sources: string[]; through?: string }[]) {
  const routed = findings.filter(({ through }) => through)
  if (!findProgram('sedta') || routed.length === 0) return '–'
  const runs = routed
    .slice(0, SEDTA_QUESTIONS)
    .map(({ sources, through }) => measure(['sedta', '-p', path, '-s', sources[0], '-t', through, '-S'], 120))
  const one = median(runs)
  return `${routed.length} × ${cost(one)} = ${(routed.length * one.seconds).toFixed(0)} s`
}

/** Returns the names of the runs that left something undecided, or failed. */
export function benchAudit({ pattern, runs }: Settings): string[] {
  const run = (...args: string[]) =>
    median(times(runs, () => measure([process.execPath, join(ROOT, 'bin/leakpath.js'), ...args, '--json'], 120)))
  const isWanted = ({ name, path }: { name: string; path: string }) => {
    if (pattern.test(name) && !existsSync(path)) console.log(`\n${name} is left out: ${path} is missing.`)
    return pattern.test(name) && existsSync(path)
  }
  const wrong: string[] = []
  const audits = AUDITS.filter(isWanted)
  if (audits.length > 0)
    printHeader('Policy', 'leakpath audit', 'Findings', 'Target', 'sedta -S, once for each finding with a route')
  for (const { name, path, seconds, hasTypes } of audits) {
    const measured = run('audit', path)
    const { findings = [], undecided } = JSON.parse(measured.stdout || '{}')
    printRow(
      name,
      cost(measured),
      `${findings.length}`,
      target(measured, seconds),
      hasTypes ? sedtaCost(path, findings) : '–',
    )
    if (undecided?.length !== 0) wrong.push(name)
  }
  if (!isWanted({ name: 'who-debian', path: DEBIAN_POLICY })) return wrong
  printHeader('Policy', 'Question', 'leakpath who', 'Domains', 'Target')
  for (const flags of WHO) {
    const measured = run('who', DEBIAN_POLICY, ...flags.split(' '))
    printRow(
      'who-debian',
      flags,
      cost(measured),
      `${JSON.parse(measured.stdout || '{}').ways?.length}`,
      target(measured, 1),
    )
    if (measured.status !== 0) wrong.push('who-debian')
  }
  return wrong
}
