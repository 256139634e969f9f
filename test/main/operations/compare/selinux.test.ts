import { expect, test } from 'vitest'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { comparePolicies } from '../../../../src/main/operations/compare/compare'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import { seeded } from '../../../support/generators/random'
import { stepsAllowed, typesAlong } from '../../../support/selinux-truth'
import { randomPolicy } from '../../families/selinux/random-policy'
import { compileCil, fileAt, needRealPolicy, reference } from '../../families/selinux/support'

function compare(older: string, newer: string, question: Question = {}) {
  const side = (name: string) => ({ name, policy: openCompiledPolicy(fileAt(name)) })
  return comparePolicies({ older: side(older), newer: side(newer) }, question, DEFAULT_OPTIONS, { maxRules: Infinity })
}

const onlyIn = (all: string[], others: string[]) => {
  const theirs = new Set(others)
  return [...new Set(all)].filter((each) => !theirs.has(each)).sort()
}

/** One line for each permission. */
function grants(rules: string[]) {
  return rules
    .filter((rule) => /^(allow|auditallow|dontaudit|type_\w+|role_transition|range_transition) /.test(rule))
    .flatMap((rule) => {
      const [, head, permissions, tail] = /^(.*)\{ (.*) \}(;.*)$/.exec(rule) ?? []
      return head ? permissions.split(' ').map((permission) => head + permission + tail) : rule
    })
}

test('rules and transitions of two real policies differ as SETools has them', { timeout: 300_000 }, (context) => {
  const paths = ['shamu.26', 'pixel6a.30'].map((name) => needRealPolicy(context, name))
  const requests = paths.map((policy) => ({ policy }))
  const [was, is] = reference(context, 'rules', ...requests).map(grants)
  const [edgesBefore, edgesAfter] = reference(context, 'graph', ...requests)
  const { changes, transitions } = compare(paths[0], paths[1])
  const ours = (op: string) =>
    grants(changes?.listed.filter((each) => each.op === op).map(({ text }) => text) ?? []).sort()
  expect(ours('added')).toEqual(onlyIn(is, was))
  expect(ours('removed')).toEqual(onlyIn(was, is))
  const pairs = (edges: { from: string; to: string }[] = []) => edges.map(({ from, to }) => `${from} ${to}`).sort()
  expect(pairs(transitions?.gained)).toEqual(onlyIn(edgesAfter, edgesBefore))
  expect(pairs(transitions?.lost)).toEqual(onlyIn(edgesBefore, edgesAfter))
})

test('every transition of Debian’s policy is one of sedta’s', { timeout: 300_000 }, (context) => {
  const policy = needRealPolicy(context, 'debian-default')
  const edges = openCompiledPolicy(fileAt(policy)).rulebook().typeEdges({})
  expect(edges.map(({ from, to }) => `${from} ${to}`).sort()).toEqual(reference(context, 'graph', { policy })[0].sort())
  expect(compare(policy, policy)).toMatchObject({ outcome: 'same', changes: { added: 0, removed: 0 } })
})

test('after random edits, what is gained is what libsepol gains, and a changed rule explains it', {
  timeout: 300_000,
}, (context) => {
  const from = 'u0_u:role0:d0'
  const pairs = []
  for (let seed = 0; pairs.length < 40; seed++) {
    const { text, contexts } = randomPolicy(seed)
    if (contexts[0].split(':').length > 3) continue
    const { below } = seeded(seed)
    const isOptional =
      /^\((allow|booleanif|roleallow|typepermissive|typetransition|roletransition|constrain|typebounds)/
    const variant = (values: number, share: number) => {
      const lines = text(values)
        .split('\n')
        .filter((line) => !isOptional.test(line) || below(share) > 0)
      return { policy: compileCil(context, lines.join('\n'), '-N'), contexts }
    }
    const [whole, thinned] = [variant(0, 1e6), variant(below(4) === 0 ? 1 : 0, seed % 2 ? 5 : 30)]
    pairs.push([whole, thinned], [thinned, whole])
  }
  const steps = stepsAllowed(context, pairs.flat())
  const outcomes = pairs.map(([older, newer], at) => {
    const [before, after] = [steps[2 * at], steps[2 * at + 1]]
    const [was, is] = [typesAlong(before, from), typesAlong(after, from)]
    const { gained, lost, changes, outcome } = compare(older.policy, newer.policy, { from })
    expect([gained.toSorted(), lost.toSorted()], `pair ${at}`).toEqual([onlyIn(is, was), onlyIn(was, is)])
    if (outcome === 'opened') expect(changes?.listed[0].explains, `pair ${at}`).toBe(true)
    const unstarted = compare(older.policy, newer.policy).outcome
    if (unstarted === 'same' || unstarted === 'closed')
      expect(onlyIn(after.map(String), before.map(String)), `pair ${at}`).toEqual([])
    return `${outcome} ${unstarted}`
  })
  expect(outcomes.join()).toMatch(/opened \w/)
  expect(outcomes.join()).toMatch(/ unknown/)
  expect(outcomes.join()).toMatch(/ (closed|same)/)
})
