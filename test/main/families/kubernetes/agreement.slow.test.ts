// `who` and `audit` share work among all starts, which `check` does not. All three must give the same verdicts and costs.

import { expect, test } from 'vitest'
import { BUILT_IN } from '../../../../src/main/families/kubernetes/model/template'
import { audit } from '../../../../src/main/operations/audit/audit'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { generateCluster, generateTangle } from '../../../support/generators/cluster'
import { times } from '../../../support/generators/random'
import { plantedCluster, RECIPE_COUNT } from './planted-cluster'
import { randomCluster } from './random-cluster'
import { account, ask, open, openText } from './support'

const PATIENT = { timeout: 600_000 }
/** Speed is the benchmark's concern, and a busy machine must not leave a target undecided. */
const UNHURRIED = { ...DEFAULT_OPTIONS, timeoutSeconds: 500 }
/** This is about the steps, so no gap leaves an answer open. */
const FOLLOWED = { assume: ['all'] }
const ADMIN = { reach: 'cluster-admin' }
const SECRETS = { access: 'list:secrets:n0' }
/** Above this many starts, the engine searches backwards from the target. */
const FEW_SOURCES = 150
const COMMANDS = BUILT_IN.bare().commands.filter(({ internal }) => !internal)
const NEED_VICTIMS = COMMANDS.filter(({ takes = [] }) => takes.some(({ what }) => what === 'victim')).map(
  ({ name }) => name,
)

const costOf = ({ steps, victims = 0 }) => `${steps} steps, ${victims} victims`

/** Collects where the three differ, and what the witnesses were made of. */
class Comparison {
  wrong = []
  commands = new Set()
  tally = { safe: 0, unsafe: 0, long: 0, findings: 0 }

  checked(policy, question) {
    const { verdict, witness } = ask(policy, { ...question, ...FOLLOWED })
    if (!witness) return verdict
    for (const { command } of witness) this.commands.add(command)
    if (witness.length > 2) this.tally.long++
    const victims = witness.filter(({ command }) => NEED_VICTIMS.includes(command)).length
    return costOf({ steps: witness.length, victims })
  }

  expect(place, actual, expected) {
    if (actual !== expected || actual === 'unknown') this.wrong.push(`${place}: ${actual}, against ${expected}`)
  }

  who(name, policy, target, starts) {
    const { ways, undecided } = who(policy, { ...target, ...FOLLOWED }, DEFAULT_OPTIONS)
    for (const from of starts) {
      const way = ways.find(({ actor }) => actor === from)
      const listed = way ? costOf(way) : undecided.includes(from) ? 'unknown' : 'safe'
      this.tally[way ? 'unsafe' : 'safe']++
      this.expect(`${name}, who ${Object.values(target)}, ${from}`, listed, this.checked(policy, { from, ...target }))
    }
    return ways
  }

  /** `admins` are the ways to cluster-admin. */
  audit(name, policy, admins) {
    const { findings, undecided, privileged, sourceCount } = audit(policy, {
      question: FOLLOWED,
      options: UNHURRIED,
    })
    const named = findings.flatMap(({ target, sources }) => (target === ADMIN.reach ? sources : []))
    const listed = admins.map(({ actor }) => actor).filter((actor) => !privileged.includes(actor))
    this.expect(`${name}, audit`, `${named.sort()}`, `${listed.sort()}`)
    this.expect(`${name}, undecided targets`, undecided.length, 0)
    for (const finding of findings)
      this.expect(`${name}, ${finding.title}`, costOf(finding), this.checked(policy, finding.question))
    this.tally.findings += findings.length
    return sourceCount
  }
}

test('they agree on clusters that have every step between them', PATIENT, () => {
  const comparison = new Comparison()
  for (let seed = 0; seed < RECIPE_COUNT; seed++) {
    const { objects, accounts } = plantedCluster(seed)
    const policy = open(objects)
    const admins = comparison.who(seed, policy, ADMIN, accounts.slice(1))
    if (seed % 3 === 0) comparison.audit(seed, policy, admins)
    // Constrained impersonation gives a permission, and never everything.
    if (!admins.some(({ actor }) => actor === 'n1/sa')) comparison.who(seed, policy, SECRETS, ['n1/sa'])
  }
  expect(comparison.wrong).toEqual([])
  expect(COMMANDS.map(({ name }) => name).filter((name) => !comparison.commands.has(name))).toEqual([])
  expect(Math.min(...Object.values(comparison.tally))).toBeGreaterThan(5)
})

test('they agree on random clusters, half of which are about writing roles and bindings', PATIENT, () => {
  const comparison = new Comparison()
  for (let seed = 0; seed < 30; seed++) {
    const { objects, question } = randomCluster(seed)
    const { from, ...target } = question
    comparison.who(seed, open(objects), target, ['a/x', 'a/y', 'b/z', 'user:ann', 'group:devs'])
  }
  expect(comparison.wrong).toEqual([])
  expect(Math.min(comparison.tally.safe, comparison.tally.unsafe)).toBeGreaterThan(10)
})

test.for([4, 17])('they agree where the search goes backwards: seed %i', PATIENT, (seed) => {
  const comparison = new Comparison()
  const { objects, accounts } = plantedCluster(seed, 16)
  const bystanders = times(FEW_SOURCES, (at) => account(`default/idle-${at}`))
  const policy = open(objects, bystanders)
  const admins = comparison.who(seed, policy, ADMIN, accounts)
  expect(comparison.audit(seed, policy, admins)).toBeGreaterThan(FEW_SOURCES)
  expect(comparison.wrong).toEqual([])
  expect(comparison.tally.long).toBeGreaterThan(3)
})

test.for([ADMIN, { access: 'list:secrets:team-9' }])('they agree on ways across namespaces: %j', PATIENT, (target) => {
  const comparison = new Comparison()
  const starts = times(16, (at) => `team-${at}/sa-${at % 10}`)
  comparison.who('tangle', openText(generateTangle(16, 1)), target, starts)
  expect(comparison.wrong).toEqual([])
  expect(Math.min(comparison.tally.safe, comparison.tally.long)).toBeGreaterThan(0)
})

test('an audit names the accounts that a generated cluster was built to have', PATIENT, () => {
  const { text, dangerous, crossing } = generateCluster(120, 1)
  const { findings } = audit(openText(text), { question: {}, options: UNHURRIED })
  const named = (isCrossing) =>
    findings.flatMap(({ target, sources }) => (target.startsWith('namespace:') === isCrossing ? sources : [])).sort()
  expect([named(false), named(true)]).toEqual([dangerous.sort(), crossing.sort()])
})
