import { readFileSync } from 'node:fs'
import { describe, expect, type TestContext, test } from 'vitest'
import { nameOf } from '../../../../src/main/families/selinux/binary/policy-db'
import { readPolicy } from '../../../../src/main/families/selinux/binary/read-policy'
import { compileCil, compileConf } from '../../../../src/main/families/selinux/compile/compile'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { resolveScenario } from '../../../../src/main/families/selinux/questions/scenario'
import { survey } from '../../../../src/main/families/selinux/questions/survey'
import { RuleIndex } from '../../../../src/main/families/selinux/rules/rule-index'
import { TypesMachine } from '../../../../src/main/families/selinux/semantics/types-machine'
import { needCase, needDebianPolicy, needProgram } from '../../../support/needs'
import {
  engine,
  expectedOf,
  fileAt,
  needRealPolicy,
  openSource,
  REAL_POLICIES,
  reference,
  replays,
  scratchFile,
  toJudge,
} from './support'

const WITH_STARTS = REAL_POLICIES.filter((name) => name !== 'talos.33')
type Expected = Record<string, { types: Record<string, number>; kernel: Record<string, number> }>

/** Of over 100 types, 40 from all depths. LEAKPATH_SELINUX_EVERY_TYPE=1 takes them all. */
function sampleOf<T>(reached: T[]) {
  const stride = process.env.LEAKPATH_SELINUX_EVERY_TYPE || reached.length <= 100 ? 1 : Math.ceil(reached.length / 40)
  return reached.toReversed().filter((_, at) => at % stride === 0)
}

function needCompiled(context: TestContext, name: string) {
  if (REAL_POLICIES.includes(name)) return needRealPolicy(context, name)
  const isCil = name.endsWith('.cil')
  needProgram(context, isCil ? 'secilc' : 'checkpolicy')
  const source = { name, text: readFileSync(needCase(context, `selinux/${name}`), 'utf8') }
  return scratchFile(context, (isCil ? compileCil([source]) : compileConf(source)).bytes)
}

function typeEdges(path: string) {
  const index = new RuleIndex(readPolicy(fileAt(path)))
  const origins = index
    .allTypes()
    .values()
    .map((type) => ({ type }))
  const scenario = resolveScenario(index, { from: nameOf(index.db.types, origins[0].type), semantics: 'types' })
  const { states } = survey(new TypesMachine({ ...scenario, origins }), engine({}, true))
  return states.flatMap(({ label, next }) => next.map((state) => `${label} ${states[state].label}`))
}

describe('types', () => {
  test.for(WITH_STARTS)('%s has the distances of sedta', (name, context) => {
    const policy = openCompiledPolicy(fileAt(needRealPolicy(context, name)))
    for (const [from, { types }] of Object.entries(expectedOf(context, name).reach as Expected)) {
      expect(policy.reach({ from, semantics: 'types' }, engine()).reached, from).toEqual(types)
    }
  })

  test.for([...REAL_POLICIES, 'setools-dta.conf', 'openwrt.cil'])(
    "%s has sedta's graph, edge for edge",
    (name, context) => {
      const path = needCompiled(context, name)
      expect(typeEdges(path).sort()).toEqual(reference(context, 'graph', { policy: path })[0].sort())
    },
  )

  test('user_t becomes sysadm_t in two steps on Debian, by rules that sesearch prints', (context) => {
    const policy = openCompiledPolicy(fileAt(needDebianPolicy(context)))
    const result = policy.check({ from: 'user_t', reach: 'sysadm_t', semantics: 'types' }, engine())
    expect(result.witness?.map(({ transition }) => transition?.from)).toEqual(['user_t', expect.any(String)])
    for (const { because } of result.witness ?? []) {
      for (const permission of ['execute', 'transition', 'entrypoint']) {
        expect(because).toContainEqual(expect.stringMatching(new RegExp(`^allow .* ${permission}[ ;]`)))
      }
    }
  })
})

describe('kernel', () => {
  test('the graph for a type with several contexts has only steps of the policy', (context) => {
    const policy = openCompiledPolicy(fileAt(needDebianPolicy(context)))
    const { graph, witness } = policy.check({ from: 'staff_t', reach: 'sysadm_t' }, engine({}, true))
    expect(graph.nodes.map(({ title }) => title)).not.toContain('begin')
    const first = graph.nodes.find(({ steps }) => steps.includes(0))
    expect(graph.edges).toContainEqual(expect.objectContaining({ from: 'source', to: first.id, onWitness: true }))
    expect(graph.edges.filter(({ onWitness }) => onWitness)).toHaveLength(witness.length + 1)
  })

  test.for(WITH_STARTS)(
    '%s reaches all that libsepol was seen to allow, and libsepol accepts each way',
    (name, context) => {
      const path = needRealPolicy(context, name)
      const policy = openCompiledPolicy(fileAt(path))
      const steps = new Map<string, unknown>()
      for (const [from, { kernel }] of Object.entries(expectedOf(context, name).reach as Expected)) {
        const { reached, unknown } = policy.reach({ from }, engine())
        expect(unknown).toBeUndefined()
        expect(
          Object.entries(kernel).filter(([type, count]) => !(reached[type] <= count)),
          from,
        ).toEqual([])
        for (const [reach, count] of sampleOf(Object.entries(reached))) {
          const { witness = [] } = policy.check({ from, reach }, engine({ shortest: true }))
          const contexts = [from, ...witness.map(({ transition }) => transition?.to)]
          expect(witness.map(({ transition }) => transition?.from)).toEqual(contexts.slice(0, -1))
          expect([witness.length, contexts.at(-1)?.split(':')[2]]).toEqual([count, reach])
          for (const step of witness.map(toJudge)) steps.set(JSON.stringify(step), step)
        }
      }
      expect(reference(context, 'refused', { policy: path, steps: [...steps.values()] })).toEqual([[]])
    },
  )

  test('on Debian, staff can become sysadm_t and a user cannot', (context) => {
    const policy = openCompiledPolicy(fileAt(needDebianPolicy(context)))
    const staff = policy.check({ from: 'staff_u:staff_r:staff_t:s0', reach: 'sysadm_t' }, engine())
    expect([staff.witness?.length, replays(policy, staff)]).toEqual([2, true])
    const user = policy.check({ from: 'user_u:user_r:user_t:s0', reach: 'sysadm_t' }, engine())
    expect(user.verdict).toBe('safe')
    expect(user.notes?.join('\n')).toContain('user_u may not take role sysadm_r')
  })

  test('the near misses are missed', (context) => {
    needProgram(context, 'secilc')
    const policy = openSource(fileAt(needCase(context, 'selinux/near-misses.cil')))
    const from = 'u:r:start:s0'
    const reached = (question: object) => Object.keys(policy.reach({ from, ...question }, engine()).reached).sort()
    expect(reached({ semantics: 'types' })).toHaveLength(8)
    expect(reached({})).toEqual(['other_role', 'plain'])
    expect(reached({ bools: { gate: true } })).toEqual(['gated', 'other_role', 'plain'])
    expect(reached({ booleans: 'any' })).toEqual(['gated', 'other_role', 'plain'])
    expect(reached({ from: 'u:r:lax:s0' })).toHaveLength(policy.info().counts.types - 1)
    const notes = (reach: string) => policy.check({ from, reach }, engine()).notes?.join('\n')
    expect(notes('foreign_role')).toContain('u may not take role foreign_r')
    expect(notes('unallowed_role')).toContain('role r may not change to unallowed_r')
    expect(notes('constrained')).toContain('constrain process transition (t2 != constrained);')
    expect(notes('gated')).toContain('With gate=on, a path of 1 step opens')
    expect(notes('contradiction')).toContain('No other boolean values open a path')
    expect(notes('not_self')).toContain('start does not have process:setcurrent on itself')
  })
})
