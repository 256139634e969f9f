import { expect, test } from 'vitest'
import type { Policy } from '../../../../src/main/families/policy'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { findRoutes } from '../../../../src/main/operations/routes/routes'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import { withCuts } from '../../../../src/shared/api/repair'
import type { Routes } from '../../../../src/shared/api/route-graph'
import { leakpath } from '../../../support/cli'
import { needDebianPolicy } from '../../../support/needs'
import { stepsAllowed } from '../../../support/selinux-truth'
import { randomPolicy } from '../../families/selinux/random-policy'
import { compileCil, fileAt, needRealPolicy, reference } from '../../families/selinux/support'

const SLOW = { timeout: 300_000 }
type Edge = readonly string[]

const routesOf = (policy: Policy, question: Question, slack?: number) =>
  findRoutes(policy, { subject: { question }, slack, options: DEFAULT_OPTIONS })
const edgesOf = ({ edges }: Pick<Routes, 'edges'>) => edges.map(({ from, to }) => `${from} ${to}`).sort()

function distances(edges: readonly Edge[], starts: readonly string[]) {
  const next = new Map<string, string[]>()
  for (const [from, to] of edges) next.set(from, [...(next.get(from) ?? []), to])
  const found = new Map(starts.map((start) => [start, 0]))
  for (const [at, steps] of found) for (const to of next.get(at) ?? []) if (!found.has(to)) found.set(to, steps + 1)
  return found
}

function onShortestPaths(edges: readonly Edge[], start: string, goals: readonly string[]) {
  const before = distances(edges, [start])
  const after = distances(
    edges.map((edge) => edge.toReversed()),
    goals,
  )
  return edges.filter(([from, to]) => (before.get(from) ?? NaN) + 1 + (after.get(to) ?? NaN) === after.get(start))
}

for (const [name, from] of [
  ['debian-default', 'user_t'],
  ['targeted.33', 'httpd_t'],
  ['pixel6a.30', 'init'],
]) {
  test(`${name}: under types, the shortest routes are the shortest paths in sedta's graph`, SLOW, (context) => {
    const path = needRealPolicy(context, name)
    const policy = openCompiledPolicy(fileAt(path))
    const edges: Edge[] = reference(context, 'graph', { policy: path })[0].map((edge: string) => edge.split(' '))
    const reached = [...distances(edges, [from]).keys()].slice(1)
    const targets = reached.filter((_, at) => at % Math.ceil(reached.length / 12) === 0)
    expect(targets.length).toBeGreaterThan(5)
    for (const reach of targets) {
      const routes = routesOf(policy, { from, reach, semantics: 'types' }, 0)
      expect(edgesOf(routes), reach).toEqual(
        onShortestPaths(edges, from, [reach])
          .map((edge) => edge.join(' '))
          .sort(),
      )
      expect(routes.complete).toBe(true)
    }
  })
}

/** The type rules for many steps, so that there are forks for roles and constraints to close. */
function manyTransitions(seed: number) {
  const types = [0, 1, 2, 3, 4]
  const pairs = types.flatMap((a) =>
    types.filter((b) => (a * 7 + b * b * 3 + seed * (a + 1)) % 5 < 2).map((b) => [a, b]),
  )
  return pairs
    .map(([a, b]) => `(allow d${a} d${b} (process (dyntransition))) (allow d${a} self (process (setcurrent)))`)
    .join('\n')
}

test('under kernel, the shortest routes of random policies are those that libsepol allows', SLOW, (context) => {
  const from = 'u0_u:role0:d0'
  const seeds = Array.from({ length: 40 }, (_, seed) => ({ seed, made: randomPolicy(seed) }))
  const cases = seeds
    .filter(({ made }) => made.contexts[0].split(':').length === 3)
    .map(({ seed, made }) => ({
      seed,
      contexts: made.contexts,
      policy: compileCil(context, `${made.text(seed % 4)}\n${manyTransitions(seed)}`, '-N'),
    }))
  const typeOf = (label: string) => label.split(/[: ]/)[2]
  let compared = 0
  for (const [at, steps] of stepsAllowed(context, cases).entries()) {
    const policy = openCompiledPolicy(fileAt(cases[at].policy))
    for (const reach of ['d1', 'd2', 'd3', 'd4']) {
      const goals = steps.map(([, to]) => to).filter((to) => typeOf(to) === reach)
      const pairs = onShortestPaths(steps, from, goals).map((edge) => edge.map(typeOf))
      const expected = [...new Set(pairs.filter(([a, b]) => a !== b).map((pair) => pair.join(' ')))].sort()
      const routes = routesOf(policy, { from, reach }, 0)
      expect(edgesOf(routes), `seed ${cases[at].seed}, ${reach}`).toEqual(expected)
      compared += expected.length
    }
  }
  expect(compared).toBeGreaterThan(20)
})

test('Debian: --routes has the ways by sudo and newrole too, and each can be switched off', SLOW, (context) => {
  const path = needDebianPolicy(context)
  const { routes } = leakpath(
    'check',
    path,
    '--from',
    'staff_t',
    '--reach',
    'sysadm_t',
    '--routes',
    '0',
    '--json',
  ).json()
  const by = (...types: string[]) => types.flatMap((type) => [`staff_t ${type}`, `${type} sysadm_t`]).sort()
  expect(edgesOf(routes)).toEqual(by('newrole_t', 'staff_sudo_t', 'staff_userhelper_t'))
  expect(routes.complete).toBe(true)
  const cuts = (routes as Routes).steps.find(({ gives }) => gives[0] === 'newrole_t')?.cuts ?? []
  const question = withCuts({ from: 'staff_t', reach: 'sysadm_t' }, cuts)
  expect(edgesOf(routesOf(openCompiledPolicy(fileAt(path)), question, 0))).toEqual(
    by('staff_sudo_t', 'staff_userhelper_t'),
  )
})

test('Debian: a safe answer has its refused steps and the way round, and control has its routes', SLOW, (context) => {
  const policy = openCompiledPolicy(fileAt(needDebianPolicy(context)))
  const { steps } = routesOf(policy, { from: 'user_t', reach: 'sysadm_t' })
  expect(steps.find(({ label }) => label === 'newrole_t → sysadm_t')?.refusal).toContain('may not take role sysadm_r')
  expect(steps.filter(({ isBypass }) => isBypass)).toHaveLength(1)
  const control = routesOf(
    policy,
    { from: 'user_t', access: 'security_t:security:setenforce', semantics: 'control' },
    2,
  )
  expect(control.steps).toContainEqual(
    expect.objectContaining({ needs: ['user_t'], gives: ['xserver_t'], takes: 'exploit' }),
  )
})
