// Random edits to small policies of each family. What the comparison says of each exposure is held against `check`.

import { describe, expect, test } from 'vitest'
import { answer } from '../../../../src/main/operations/answer'
import { audit } from '../../../../src/main/operations/audit/audit'
import { comparePolicies } from '../../../../src/main/operations/compare/compare'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { byEffort, joinAims } from '../../../../src/shared/api/who'
import { allExposures } from '../../../../src/shared/audit/exposures'
import { isWorse, judgeAudit } from '../../../../src/shared/audit/judge'
import { recompiled } from '../../../support/debian-with-rule'
import { numbered, type Random, seeded, times } from '../../../support/generators/random'
import { needDebianPolicy, needProgram } from '../../../support/needs'
import { BASE, domain, starts } from '../../../support/small-selinux'
import { randomCluster } from '../../families/kubernetes/random-cluster'
import { binding, grant, yamlOf } from '../../families/kubernetes/support'
import { fileAt, textFile } from '../../families/selinux/support'

const SEEDS = Number(process.env.LEAKPATH_EDIT_SEEDS ?? 1)
const options = { ...DEFAULT_OPTIONS, shortest: true }

/** Each gives the parts that an edit may add or remove, and the policy that has some of them. */
const FAMILIES = {
  kubernetes: {
    edits: 12,
    onlyGrants: true,
    make({ pick }: Random, seed: number) {
      const { objects: rest } = randomCluster(seed)
      const rules = [
        'list secrets',
        'create serviceaccounts/token',
        'create pods',
        'get nodes/proxy',
        'impersonate serviceaccounts',
      ]
      const holder = () => pick(['a/x', 'a/y', 'b/z', 'user:ann'])
      const parts = [
        binding('boss', 'cluster-admin', [holder()]),
        ...times(4, (at) => grant(`${pick(['', 'a/', 'b/'])}g${at}`, holder(), pick(rules))),
      ]
      return { parts, file: (some) => textFile('a.yaml', yamlOf([...rest, ...some])) }
    },
  },
  selinux: {
    edits: 25,
    onlyGrants: true,
    make({ pick }: Random) {
      const domains = [...numbered('d', 5), 'sysadm_t']
      const parts = times(12, () => {
        const [from, to] = [pick(domains), pick(domains)]
        return pick([
          starts(from, to),
          starts(from, to),
          starts(from, to),
          `(allow ${from} ${to}_exec (file (write)))`,
          `(allow ${from} self (process (setcurrent))) (allow ${from} ${to} (process (dyntransition)))`,
          `(allow ${to} selinuxfs (security (${pick(['setenforce', 'load_policy'])})))`,
        ])
      })
      const base = `${BASE}${domains.map((name) => `${domain(name)}(allow ${name} log (file (read)))`).join('\n')}`
      return { parts, file: (some) => textFile('a.cil', `${base}\n${some.join('\n')}`) }
    },
  },
  arbac: {
    edits: 40,
    make({ pick, below }: Random) {
      const [roles, users] = [numbered('R', 5), numbered('u', 4)]
      const condition = () => (below(4) === 0 ? 'TRUE' : `${pick(['', '', '-'])}${pick(roles.slice(1))}`)
      const parts = [
        ...new Set([
          ...times(5, () => `UA <${pick(users)},${pick(roles.slice(1, 4))}>`),
          ...times(2, () => `CR <R0,${pick(roles.slice(1))}>`),
          ...times(6, () => `CA <${pick(roles.slice(0, 3))},${condition()},${pick(roles.slice(1))}>`),
        ]),
      ]
      const section = (name, some) =>
        `${name} ${some.flatMap((each) => (each.startsWith(name) ? each.slice(3) : [])).join(' ')};`
      const text = (some) =>
        `Roles ${roles.join(' ')}; Users root ${users.join(' ')}; ${section('UA', ['UA <root,R0>', ...some])} ${section('CR', some)} ${section('CA', some)} Goal R4;`
      return { parts, file: (some) => textFile('a.arbac', text(some)) }
    },
  },
  model: {
    edits: 40,
    onlyGrants: true,
    make({ pick }: Random) {
      const users = numbered('u', 6)
      const parts = [...new Set(times(9, () => `(${pick(users)}, ${pick(users)})`))]
      const text = (some) => `model Club
        static set User = { ${users} }
        dynamic set Member within User = { u0 }
        static relation knows(User, User) = { ${some} }
        command invite(host, friend: User) { pre host in Member and (host, friend) in knows  post add friend to Member }
        leak joins { exists u: User | u in Member }
        leak lastJoins { u5 in Member }`
      return { parts, file: (some) => textFile('a.acm', text(some)) }
    },
  },
}

/** The least cost by `check`, or nothing where it is safe. */
function checked(policy, { conditions }, { source, target }) {
  const usual = policy.concerns
    ? [{ leak: target }]
    : policy
        .actors(conditions)
        .targets()
        .found.find(({ id }) => id === target).aims
  const aims = ['leak', 'reach', 'access']
    .map((field) => usual.filter((aim) => aim[field]))
    .filter((some) => some.length > 0)
  const costs = aims.flatMap((some) => {
    const question = { ...conditions, assume: ['all'], ...(source !== '*' && { from: source }), ...joinAims(some) }
    const { verdict, witness, exploits, victims } = answer(policy, question, options)
    expect(verdict).not.toBe('unknown')
    return witness ? { steps: witness.length, exploits, victims } : []
  })
  return costs.sort(byEffort)[0]
}

function changeBetween(before, after) {
  if (!before || !after) return after ? 'new' : before ? 'gone' : undefined
  const order = byEffort(after, before)
  return order < 0 ? 'easier' : order > 0 ? 'harder' : undefined
}

describe.for(Object.entries(FAMILIES))('%s', ([name, family]) => {
  test('the comparison of a random edit agrees with check', { timeout: 900_000 * SEEDS }, async (context) => {
    if (name === 'selinux') needProgram(context, 'secilc')
    const seen = new Set()
    for (let seed = 1; seed <= family.edits * SEEDS; seed++) {
      const random = seeded(seed)
      const { parts, file } = family.make(random, seed)
      const fewer = random.shuffled(parts).slice(1 + random.below(2))
      const isGrant = random.below(2) === 0
      const files = isGrant ? [fewer, parts] : [parts, fewer]
      const [older, newer] = await Promise.all(
        files.map((some) => openPolicy([file(parts.filter((each) => some.includes(each)))])),
      )
      const [was, is] = [older, newer].map((policy) => audit(policy, { question: {}, options: DEFAULT_OPTIONS }))
      const { changes, closed, findings } = judgeAudit(is, [], was)
      const where = `seed ${seed}`

      // A test of its own compares the crossings between namespaces with check.
      const targets = is.targets
        .map(({ id }) => id)
        .filter((id) => !id.startsWith('namespace') && was.targets.some((each) => each.id === id))
      const actorsOf = (policy, { conditions }) =>
        policy
          .actors(conditions)
          .all.filter((each) => !each.isPrivileged)
          .map((each) => each.name)
      const sources = actorsOf(newer, is).filter((source) => actorsOf(older, was).includes(source))
      const pairs = targets.flatMap((target) =>
        (target === 'lastJoins' ? ['*'] : sources).map((source) => ({ source, target })),
      )
      const changeOf = (pair) =>
        changes.find(({ source, target }) => source === pair.source && target === pair.target)?.change
      const sample =
        name === 'kubernetes'
          ? [...random.shuffled(pairs.filter(changeOf)).slice(0, 4), ...random.shuffled(pairs).slice(0, 3)]
          : pairs
      for (const pair of sample) {
        const expected = changeBetween(checked(older, was, pair), checked(newer, is, pair))
        expect(changeOf(pair), `${where}: ${pair.source} → ${pair.target}`).toBe(expected)
        seen.add(expected)
      }

      // Whatever is worse shows in some finding, and a closed finding has no exposure left.
      expect(
        findings.some(({ change }) => change),
        where,
      ).toBe(changes.some(isWorse))
      for (const { sources: named, target } of closed)
        expect(
          allExposures(is).filter((each) => each.target === target && named.includes(each.source)),
          where,
        ).toEqual([])
      if (family.onlyGrants)
        expect(
          changes.filter((each) => isWorse(each) !== isGrant),
          where,
        ).toEqual([])
      const sides = { older: { name: 'old', policy: older }, newer: { name: 'new', policy: newer } }
      const { outcome, exposures = [] } = comparePolicies(sides, {}, DEFAULT_OPTIONS, { maxRules: 0 })
      expect(exposures, where).toEqual(changes)
      if (changes.some(isWorse)) expect(outcome, where).toBe('opened')
      else if (family.onlyGrants && !isGrant) expect(outcome, where).not.toBe('opened')
    }
    expect([...seen]).toEqual(expect.arrayContaining(['new', 'gone', undefined]))
  })
})

test('Debian’s policy, compiled again with no edit, has the same exposures and findings', {
  timeout: 600_000,
}, async (context) => {
  const path = needDebianPolicy(context)
  const patient = { question: {}, options: { ...DEFAULT_OPTIONS, timeoutSeconds: 250 } }
  const was = audit(await openPolicy([fileAt(path)]), patient)
  const is = audit(await openPolicy([fileAt(recompiled(context, path, String))]), patient)
  expect(was.undecided).toEqual([])
  expect(judgeAudit(is, [], was).changes).toEqual([])
  expect(is.findings.map(({ id, sources }) => [id, sources])).toEqual(
    was.findings.map(({ id, sources }) => [id, sources]),
  )
})
