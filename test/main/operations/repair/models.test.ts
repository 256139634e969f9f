import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { openAcm } from '../../../../src/main/families/acm/open'
import { openArbac } from '../../../../src/main/families/arbac/open'
import type { Policy } from '../../../../src/main/families/policy'
import { answer } from '../../../../src/main/operations/answer'
import { cheapestHittingSet } from '../../../../src/main/operations/repair/hitting-set'
import { findRepair } from '../../../../src/main/operations/repair/repair'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import { replay } from '../../../../src/shared/model/replay'
import { breadthFirst } from '../../../support/breadth-first'
import { seeded, times } from '../../../support/generators/random'
import { samplePath } from '../../../support/workbench'
import { randomModel } from '../../analysis/soundness/random-model'

const acm = (text: string) => openAcm([{ name: 'model.acm', text }])
const arbac = (text: string) => openArbac({ name: 'policy.arbac', text })

function truth(policy: Policy, question: Question = {}) {
  const { model, leak } = policy.pose(question)
  return breadthFirst(model, leak, { maxStates: 300, deadline: Date.now() + 500 }).verdict
}

test('on random models, breadth-first search agrees with every fix, choke point and witness', {
  timeout: 200_000,
}, () => {
  let confirmed = 0
  for (let seed = 0; seed < 40; seed++) {
    const policy = acm(randomModel(seed).text)
    if (truth(policy) !== 'unsafe') continue
    const { fixes, chokePoints, witnesses, unknown } = findRepair(policy, {}, { ...DEFAULT_OPTIONS, timeoutSeconds: 2 })
    const { model, leak } = policy.pose({})
    for (const witness of witnesses) expect(replay(model, leak, witness).valid, `seed ${seed}`).toBe(true)
    for (const { question } of fixes) {
      const verdict = truth(policy, question)
      expect(verdict, `seed ${seed}`).not.toBe('unsafe')
      if (verdict === 'safe') confirmed++
    }
    for (const { name } of model.commands) {
      const verdict = truth(policy, { exclude: [name] })
      if (verdict === 'unknown' || unknown) continue
      expect(
        chokePoints.some((point) => point.name === name),
        `seed ${seed}, ${name}`,
      ).toBe(verdict === 'safe')
    }
    if (!unknown) expect(fixes.length, `seed ${seed}`).toBeGreaterThan(0)
  }
  expect(confirmed).toBeGreaterThan(10)
})

describe('ARBAC', () => {
  const ROLES = times(5, (at) => `r${at}`)
  const textOf = (entries: readonly string[]) => {
    const section = (name: string) =>
      `${name} ${entries.flatMap((each) => (each.startsWith(name) ? each.slice(3) : [])).join(' ')} ;`
    return `Roles ${ROLES.join(' ')} ; Users u0 u1 ; ${['UA', 'CR', 'CA'].map(section).join('\n')} Goal r4 ;`
  }

  test('on random policies, a file without the cut entries is safe, and needs each cut', { timeout: 200_000 }, () => {
    let fixed = 0
    for (let seed = 0; seed < 40; seed++) {
      const { pick, below } = seeded(seed)
      const lower = ROLES.slice(0, 4)
      const condition = () => pick(['TRUE', pick(lower), `-${pick(lower)}`, `r${below(2)}&-r${2 + below(2)}`])
      const entries = [
        ...new Set([
          'UA <u0,r0>',
          ...times(2, () => `UA <u${below(2)},${pick(lower)}>`),
          ...times(2, () => `CR <${pick(lower)},${pick(lower)}>`),
          ...times(7, () => `CA <${pick(lower)},${condition()},${pick(ROLES.slice(1))}>`),
        ]),
      ]
      const without = (cuts: readonly { name: string }[]) =>
        truth(arbac(textOf(entries.filter((each) => !cuts.some(({ name }) => name === each)))))
      if (without([]) !== 'unsafe') continue
      const { fixes, chokePoints } = findRepair(arbac(textOf(entries)), {}, DEFAULT_OPTIONS)
      expect(fixes.length, `seed ${seed}`).toBeGreaterThan(0)
      for (const { cuts } of fixes) {
        expect(without(cuts), `seed ${seed}`).toBe('safe')
        for (const cut of cuts) expect(without(cuts.filter((each) => each !== cut)), `seed ${seed}`).toBe('unsafe')
      }
      const expected = entries.filter((name) => without([{ name }]) === 'safe')
      expect(chokePoints.map(({ name }) => name).sort(), `seed ${seed}`).toEqual(expected.sort())
      fixed++
    }
    expect(fixed).toBeGreaterThan(10)
  })

  const TWO_WAYS = ['UA <u0,r0>', 'CA <r0,TRUE,r1>', 'CA <r0,r1&-r3,r4>', 'CA <r0,TRUE,r2>', 'CA <r0,r2,r4>']

  test('a rule that the earlier revision lacks is cut first', () => {
    const earlier = arbac(textOf(TWO_WAYS.slice(0, 4).filter((each) => !each.includes('r4'))))
    const [{ cuts }] = findRepair(arbac(textOf(TWO_WAYS)), {}, DEFAULT_OPTIONS, { earlier }).fixes
    expect(cuts.map(({ name, isNew }) => [name, isNew]).sort()).toEqual([
      ['CA <r0,r1&-r3,r4>', true],
      ['CA <r0,r2,r4>', true],
    ])
  })

  test('an entry is cut whatever its spacing and order, and an absent one is refused', () => {
    const ask = (...cutRules: string[]) => answer(arbac(textOf(TWO_WAYS)), { cutRules }, DEFAULT_OPTIONS)
    expect(ask('ca < r0, -r3 & r1, r4 >', 'CA <r0,TRUE,r2>').verdict).toBe('safe')
    expect(() => ask('CA <r0,r3,r4>')).toThrow('no entry "CA <r0,r3,r4>"')
    expect(() => ask('Roles r0')).toThrow('no entry')
  })
})

describe('a hand-written model', () => {
  const payroll = readFileSync(samplePath('payroll.acm'), 'utf8')
  const leak = 'internReadsSalaries'

  test('cutting a fact is the same as deleting it from the text', () => {
    const cut = acm(payroll).pose({ leak, cutRules: ['own in acm( developer,nightlyScript )'] }).model
    const edited = acm(payroll.replace('{ own, write }', '{ write }')).model()
    const rows = (model: typeof cut) =>
      [...model.start].map(([table, facts]) => [...facts.match(table.columns.map(() => undefined))])
    expect(rows(cut)).toEqual(rows(edited))
    expect(() => acm(payroll).pose({ leak, cutRules: ['own in acm(intern, handbook)'] })).toThrow('has no fact')
  })

  test('no cut is offered that breaks a constraint', () => {
    const policy = acm(`${payroll} constraint owned { exists s: S | own in acm(s, nightlyScript) }`)
    const { fixes, chokePoints } = findRepair(policy, { leak }, DEFAULT_OPTIONS)
    const names = [...chokePoints, ...fixes.flatMap(({ cuts }) => cuts)].map(({ name }) => name)
    expect(names).toContain('grantWrite')
    expect(names).not.toContain('own in acm(developer, nightlyScript)')
  })

  test('nothing is claimed where the runs end in "unknown"', () => {
    const policy = acm(payroll)
    const finding = answer(policy, { leak }, DEFAULT_OPTIONS)
    for (const limit of [{ maxMemoryMb: 1 }, { timeoutSeconds: 0.001 }]) {
      const repair = findRepair(policy, { leak }, { ...DEFAULT_OPTIONS, ...limit }, { finding })
      expect([repair.fixes, repair.chokePoints]).toEqual([[], []])
      expect(repair.undecided.map(({ name }) => name)).toContain('forward')
      expect(repair.unknown).toBeDefined()
    }
  })
})

test('the hitting set is as cheap as brute force finds', () => {
  for (let seed = 0; seed < 200; seed++) {
    const { below } = seeded(seed)
    const costs = times(8, () => 1 + below(5))
    const sets = times(1 + below(7), () => times(1 + below(3), () => below(8)))
    const costOf = (members: number[]) => members.reduce((sum, each) => sum + costs[each], 0)
    const hits = (members: number[]) => sets.every((set) => set.some((each) => members.includes(each)))
    const subsets = times(256, (bits) => [...costs.keys()].filter((each) => (bits >> each) & 1))
    const found = cheapestHittingSet(sets, (each) => costs[each], Infinity) ?? []
    expect([hits(found), costOf(found)]).toEqual([true, Math.min(...subsets.filter(hits).map(costOf))])
  }
})
