import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { generateCluster, generateTangle } from '../support/generators/cluster'
import { CASES, ROOT } from '../support/needs'
import { cost, type Measurement, outcome, outputOf, resultOf, target } from './measure'
import { race, raceTable } from './race'
import { isWanted, type Settings } from './settings'

const SAMPLE = join(ROOT, 'resources/samples/kubernetes/shop.yaml')
const LISTING = join(CASES, 'kubernetes/cluster.yaml')
/** Each has ten accounts. */
const NAMESPACES = 500
const MOST_GROWTH = 12

const CHECKS = [
  { name: 'check-sample', path: SAMPLE, from: 'shop/storefront', verdict: 'unsafe' },
  { name: 'check-listing', path: LISTING, from: 'argocd/argocd-redis', verdict: 'unsafe' },
  { name: 'check-listing', path: LISTING, from: 'default/default', verdict: 'safe' },
]

function benchChecks(settings: Settings): string[] {
  const print = raceTable(settings, 'Cluster', 'To cluster-admin from', 'leakpath check')
  const wrong = CHECKS.filter(({ name, path, from, verdict }) => {
    if (!isWanted(settings, 'kubernetes', name, path)) return false
    const raced = race(settings, ['check', path, '--from', from, '--reach', 'cluster-admin'], { isHeld: true })
    print(raced, name, from, outcome(raced.ours))
    return raced.all.some((run) => resultOf(run).verdict !== verdict)
  })
  return wrong.map(({ name }) => name)
}

/** Returns the names of the wrong verdicts, and of the audits that left something undecided or named the wrong accounts. */
export function benchKubernetes(settings: Settings): string[] {
  const { seed, folder } = settings
  const wrong = benchChecks(settings)
  const print = raceTable(settings, 'Cluster', 'leakpath audit', 'Findings', 'Target')
  const audit = (name: string, path: string, judge: (run: Measurement) => string, dangerous?: string[]) => {
    const raced = race(settings, ['audit', path, '--timeout', '300'], { killAfter: 330, isHeld: true })
    const { findings = [], undecided } = outputOf(raced.ours)
    const named = findings.flatMap((each) => (each.target === 'cluster-admin' ? each.sources : []))
    if (undecided?.length !== 0 || (dangerous && `${named.sort()}` !== `${dangerous.sort()}`)) wrong.push(name)
    print(raced, name, cost(raced.ours), `${findings.length}`, judge(raced.ours))
    return raced.ours
  }
  const generated = (namespaces: number, judge: (run: Measurement) => string) => {
    const name = `kubernetes-generated, ${namespaces} namespaces`
    if (!isWanted(settings, 'kubernetes', name)) return undefined
    const { text, dangerous } = generateCluster(namespaces, seed)
    const path = join(folder, 'cluster.yaml')
    writeFileSync(path, text)
    return audit(name, path, judge, dangerous)
  }
  if (isWanted(settings, 'kubernetes', 'kubernetes-listing', LISTING))
    audit('kubernetes-listing', LISTING, (run) => target(run, 1.5))
  if (isWanted(settings, 'kubernetes', 'kubernetes-tangle')) {
    const path = join(folder, 'tangle.yaml')
    writeFileSync(path, generateTangle(NAMESPACES, seed))
    audit(`kubernetes-tangle, ${NAMESPACES} namespaces`, path, (run) => target(run, 10, 500))
  }
  const small = generated(NAMESPACES, (run) => `${target(run, 10, 500)}; 5,000 accounts in ${target(run, 3)}`)
  generated(10 * NAMESPACES, (run) => {
    if (!small) return '–'
    const [seconds, megabytes] = [small.seconds, small.megabytes].map((each) => Math.round(MOST_GROWTH * each))
    return `${MOST_GROWTH} × the row above, ${target(run, seconds, megabytes)}`
  })
  return wrong
}
