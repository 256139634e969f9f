import { readFileSync } from 'node:fs'
import { expect, type TestContext, test } from 'vitest'
import { openCompiledPolicy } from '../../../../../src/main/families/selinux/open'
import { seeded, times } from '../../../../support/generators/random'
import { randomAttackPolicy } from '../random-attack-policy'
import { randomPolicy } from '../random-policy'
import { compileCil, engine } from '../support'
import { leastSteps, makeFiles, underControl, validOf } from './search'
import { bootable, setupOf } from './small-policy'
import { Vm } from './vm'

const COUNT = Number(process.env.LEAKPATH_VM_POLICIES ?? 15)
const SEEDS = times(COUNT, (at) => at + Number(process.env.LEAKPATH_VM_SEED ?? 1))
const SCALES = [
  [1, 1],
  [2, 0],
  [1, 0],
] as const
const MOST_FILES = 12

function compiled(context: TestContext, text: string) {
  const bytes = readFileSync(compileCil(context, text, '-N'))
  return { bytes, policy: openCompiledPolicy({ name: 'policy', bytes }) }
}

test('kernel reaches the types that real system calls do, in as many steps', {
  timeout: 3_600_000,
}, async (context) => {
  const cases = SEEDS.map((seed) => {
    const { text, contexts } = randomPolicy(seed, SCALES[seed % SCALES.length])
    const rules = text(seed % 4).replace(/\(sid kernel\) \(sidorder \(kernel\)\)|\(sidcontext kernel .*/g, '')
    const more = ['k', 'sec', 'fs'].map((type) => `u0_u:object_r:${type}:s0`)
    const source = `${rules}\n${bootable('u0_u', 'role0', '((s0) (s0))', [])}`
    return { seed, contexts: [...contexts, ...more], ...compiled(context, source) }
  })
  const vm = await Vm.boot(
    context,
    cases.map(({ bytes }) => bytes),
  )
  let reached = 0
  for (const [at, { seed, contexts, policy }] of cases.entries()) {
    await vm.load(at, setupOf('u0_u', 'role0', ':s0'))
    await vm.supervise(
      ...policy.names().booleans.map(({ name, stored }) => ['setbool', name, stored ? '1' : '0'] as const),
    )
    const valid = await validOf(vm, contexts)
    const random = seeded(seed)
    const ofType = (pattern: RegExp, count: number) =>
      random.shuffled(valid.filter((each) => pattern.test(each))).slice(0, count)
    const labels = [...ofType(/:f\d:/, MOST_FILES / 2), ...ofType(/:d\d:/, MOST_FILES / 2)]
    const paths = await makeFiles(vm, labels)
    const snapshot = labels.map((label, path) => `-rwxr-xr-x. 1 root root ${label} 1 Jan 1 00:00 /${path}`).join('\n')
    for (const from of ofType(/:role\d:d[01]:/, 2)) {
      const real = await leastSteps(vm, from, valid, paths)
      expect.soft(policy.reach({ from, snapshot }, engine()).reached, `seed ${seed}, from ${from}`).toEqual(real)
      reached += Object.keys(real).length
    }
  }
  expect(reached).toBeGreaterThan(COUNT)
})

test('control reaches the types that real system calls do, with and without exploits', {
  timeout: 3_600_000,
}, async (context) => {
  const cases = SEEDS.map((seed) => {
    const { text, ...world } = randomAttackPolicy(seed)
    return { seed, world, ...compiled(context, text) }
  })
  const vm = await Vm.boot(
    context,
    cases.map(({ bytes }) => bytes),
  )
  const answers = new Set<string>()
  for (const [at, { seed, world, policy }] of cases.entries()) {
    await vm.load(at, setupOf('u', 'r'))
    const [from] = world.processes
    const ours = [0, undefined].map((maxExploits) => {
      const types = Object.keys(policy.reach({ from, semantics: 'control', maxExploits }, engine()).reached)
      return types.includes('k') ? 'everything' : types.sort()
    })
    const real = await underControl(vm, from, world)
    expect.soft(ours, `seed ${seed}`).toEqual(real)
    answers.add(JSON.stringify(real))
  }
  expect(answers.size).toBeGreaterThan(Math.min(COUNT / 3, 20))
})
