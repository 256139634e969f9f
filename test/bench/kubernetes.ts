import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { generateCluster, generateTangle } from '../support/generators/cluster'
import { times } from '../support/generators/random'
import { CASES, ROOT } from '../support/needs'
import { cost, type Measurement, measure, median, printHeader, printRow } from './measure'
import type { Settings } from './settings'

const LISTING = join(CASES, 'kubernetes/cluster.yaml')
const NAMESPACES = 500
const MOST_GROWTH = 12

function target({ seconds, megabytes }: Measurement, mostSeconds: number, mostMegabytes = Number.POSITIVE_INFINITY) {
  return seconds < mostSeconds && megabytes < mostMegabytes ? 'met' : 'MISSED'
}

/** Returns the names of the audits that left something undecided, or named the wrong accounts. */
export function benchKubernetes({ pattern, runs, seed, folder }: Settings): string[] {
  const hasListing = pattern.test('kubernetes-listing') && existsSync(LISTING)
  const hasGenerated = pattern.test('kubernetes-generated')
  const hasTangle = pattern.test('kubernetes-tangle')
  if (hasListing || hasGenerated || hasTangle) printHeader('Cluster', 'leakpath audit', 'Findings', 'Target')
  const wrong: string[] = []
  const audit = (name: string, path: string, judge: (run: Measurement) => string, dangerous?: string[]) => {
    const command = [process.execPath, join(ROOT, 'bin/leakpath.js'), 'audit', path, '--json', '--timeout', '300']
    const run = median(times(runs, () => measure(command, 330)))
    const { findings = [], undecided } = JSON.parse(run.stdout || '{}')
    const named = findings.flatMap((each) => (each.target === 'cluster-admin' ? each.sources : []))
    if (undecided?.length !== 0 || (dangerous && `${named.sort()}` !== `${dangerous.sort()}`)) wrong.push(name)
    printRow(name, cost(run), `${findings.length}`, judge(run))
    return run
  }
  const generated = (namespaces: number, judge: (run: Measurement) => string) => {
    const { text, dangerous } = generateCluster(namespaces, seed)
    const path = join(folder, 'cluster.yaml')
    writeFileSync(path, text)
    return audit(`kubernetes-generated, ${namespaces} namespaces`, path, judge, dangerous)
  }
  if (hasListing) audit('kubernetes-listing', LISTING, (run) => `1.5 s: ${target(run, 1.5)}`)
  if (hasTangle) {
    const path = join(folder, 'tangle.yaml')
    writeFileSync(path, generateTangle(NAMESPACES, seed))
    audit(`kubernetes-tangle, ${NAMESPACES} namespaces`, path, (run) => `10 s, 500 MB: ${target(run, 10, 500)}`)
  }
  if (!hasGenerated) return wrong
  const { seconds, megabytes } = generated(NAMESPACES, (run) => `10 s, 500 MB: ${target(run, 10, 500)}`)
  generated(
    10 * NAMESPACES,
    (run) => `${MOST_GROWTH} × the row above: ${target(run, MOST_GROWTH * seconds, MOST_GROWTH * megabytes)}`,
  )
  return wrong
}
