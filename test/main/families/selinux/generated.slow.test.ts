import { describe, expect, type TestContext, test } from 'vitest'
import { readPolicy } from '../../../../src/main/families/selinux/binary/read-policy'
import { Partition } from '../../../../src/main/families/selinux/kernel/partition'
import { RangeSpace } from '../../../../src/main/families/selinux/kernel/range-space'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { resolveScenario } from '../../../../src/main/families/selinux/questions/scenario'
import { survey } from '../../../../src/main/families/selinux/questions/survey'
import { RuleIndex } from '../../../../src/main/families/selinux/rules/rule-index'
import { KernelMachine } from '../../../../src/main/families/selinux/semantics/kernel-machine'
import type { Question } from '../../../../src/shared/api/question'
import { findTable } from '../../../../src/shared/model/lookup'
import { seeded, times } from '../../../support/generators/random'
import type { Steps } from '../../../support/selinux-truth'
import { randomPolicy } from './random-policy'
import { compileCil, engine, fileAt, reference, replays, toJudge } from './support'

/** LEAKPATH_SELINUX_POLICIES=1000 for a long run. */
const POLICIES = Number(process.env.LEAKPATH_SELINUX_POLICIES ?? 10)

/** What libsepol allows, context by context. */
interface Truth {
  valid: string[]
  steps: Steps[]
  holds: string[][]
}

const typeOf = (context: string) => context.split(':')[2]

function truthOf(context: TestContext, generated: ReturnType<typeof randomPolicy>, settings: number[]) {
  // Without -N the compiler would refuse a type that exceeds its bounds.
  const paths = settings.map((values) => compileCil(context, generated.text(values), '-N'))
  const requests = paths.map((policy) => ({ policy, contexts: generated.contexts, permission: 'file:write' }))
  return { paths, truths: reference(context, 'everything', ...requests) as Truth[] }
}

function eitherOf(truths: Truth[]): Truth {
  const { valid } = truths[0]
  return {
    valid,
    steps: valid.map((_, at) => {
      const all = truths.map((truth) => truth.steps[at])
      const joined = (kind: 'asked' | 'unasked' | 'setcon') => all.flatMap((each) => each[kind])
      return {
        mayAsk: all.some(({ mayAsk }) => mayAsk),
        asked: joined('asked'),
        unasked: joined('unasked'),
        setcon: joined('setcon'),
      }
    }),
    holds: valid.map((_, at) => truths.flatMap((truth) => truth.holds[at])),
  }
}

/** A state is twice the number of a context, plus 1 where a request can have been carried there. */
function stepsFrom({ valid, steps }: Truth, starts: string[]) {
  const states = new Map(starts.map((start) => [2 * valid.indexOf(start), 0]))
  const least = new Map<number, number>()
  for (const [state, count] of states) {
    const { mayAsk, asked, unasked, setcon } = steps[state >> 1]
    const hasRequest = mayAsk || state % 2 === 1
    const next = [
      ...(hasRequest ? asked : unasked).map((at) => 2 * at),
      ...setcon.map((at) => 2 * at + Number(hasRequest)),
    ]
    for (const each of next) if (!states.has(each)) states.set(each, count + 1)
    if (!least.has(state >> 1)) least.set(state >> 1, count)
  }
  return least
}

function typesFrom(truth: Truth, starts: string[]) {
  const types = new Map<string, number>()
  for (const [at, count] of stepsFrom(truth, starts))
    if (!types.has(typeOf(truth.valid[at]))) types.set(typeOf(truth.valid[at]), count)
  return types
}

function withoutStart(types: Map<string, number>) {
  return Object.fromEntries([...types].filter(([, count]) => count > 0))
}

function processContexts({ valid }: Truth, type?: string) {
  return valid.filter((context) => !context.includes('object_r') && (!type || typeOf(context) === type))
}

describe('generated policies against libsepol', () => {
  test.for(times(POLICIES, (seed) => seed))('policy %i', (seed, context) => {
    const generated = randomPolicy(seed)
    const random = seeded(seed)
    const { paths, truths } = truthOf(context, generated, [0, 1, 2, 3])
    const stored = random.below(4)
    const policy = openCompiledPolicy(fileAt(paths[stored]))
    const { valid } = truths[0]

    const other = random.below(4)
    const settings: [Question, Truth][] = [
      [{}, truths[stored]],
      [{ bools: { b0: (other & 1) === 1, b1: (other & 2) === 2 } }, truths[other]],
      [{ booleans: 'any' }, eitherOf(truths)],
      [{ booleans: 'any', bools: { b1: true } }, eitherOf([truths[2], truths[3]])],
    ]
    const stepsToJudge = paths.map((path) => ({ policy: path, steps: [] as unknown[] }))
    for (const [setting, truth] of settings) {
      for (const from of [random.pick(processContexts(truth)), random.pick(valid), 'd0']) {
        const starts = from === 'd0' ? processContexts(truth, from) : [from]
        const types = typesFrom(truth, starts)
        const where = JSON.stringify({ from, ...setting })
        const listing = policy.reach({ from, ...setting }, engine())
        expect([listing.reached, listing.unknown], where).toEqual([withoutStart(types), undefined])

        const holder = [...stepsFrom(truth, starts)].find(([at]) => truth.holds[at].includes('f0'))
        const goals: [Question, number | undefined][] = [
          ...times(2, () => random.pick(generated.types)).map((reach): [Question, number | undefined] => [
            { reach },
            types.get(reach),
          ]),
          [{ access: 'f0:file:write' }, holder?.[1]],
        ]
        for (const [goal, least] of goals) {
          const result = policy.check({ from, ...setting, ...goal }, engine({ shortest: true }))
          const expected = least === undefined ? ['safe', undefined] : ['unsafe', least]
          expect([result.verdict, result.witness?.length], `${where} ${JSON.stringify(goal)}`).toEqual(expected)
          if (result.witness) expect(replays(policy, result)).toBe(true)
          for (const step of result.witness ?? []) {
            const { booleans } = step
            const values = { b0: (stored & 1) === 1, b1: (stored & 2) === 2, ...setting.bools, ...booleans }
            stepsToJudge[Number(values.b0) + 2 * Number(values.b1)].steps.push(toJudge(step))
          }
        }
      }

      const to = random.pick(processContexts(truth).map(typeOf))
      const sources = generated.types.map((type): [string, number] => [
        type,
        typesFrom(truth, processContexts(truth, type)).get(to) ?? 0,
      ])
      const { reached } = policy.reach({ to, ...setting }, engine())
      const inRoles = Object.entries(reached).filter(([type]) => processContexts(truth, type).length > 0)
      expect(Object.fromEntries(inRoles), JSON.stringify({ to, ...setting })).toEqual(withoutStart(new Map(sources)))
    }
    expect(reference(context, 'refused', ...stepsToJudge).flat()).toEqual([])

    const { model } = policy.pose({ from: 'd0', reach: 'd1' })
    const rowOf = (text: string) => [...text.split(':').slice(0, 3), text.split(':').slice(3).join(':') || 'none']
    const holdsOf = (relation: string, row: string[]) => model.start.get(findTable(model, relation))?.has(row)
    expect(generated.contexts.filter((each) => holdsOf('validContext', rowOf(each)))).toEqual(valid)
    const permissions = [
      'process:transition',
      'process:dyntransition',
      'process:setexec',
      'file:execute',
      'file:entrypoint',
    ]
    const checks = times(2000, () => [random.pick(valid), random.pick(permissions), random.pick(valid)])
    expect(
      checks.map(([a, access, b]) => holdsOf('allowed', [...rowOf(a), ...rowOf(b), ...access.split(':')])),
    ).toEqual(reference(context, 'decisions', { policy: paths[stored], checks })[0])
  })

  test.for(times(Math.ceil(POLICIES / 5), (seed) => seed))(
    'coarse ranges bracket the truth in policy %i',
    (seed, context) => {
      const random = seeded(seed)
      const { paths, truths } = truthOf(context, randomPolicy(seed, seed % 2 ? [1, 3] : [2, 2]), [0])
      const index = new RuleIndex(readPolicy(fileAt(paths[0])))
      for (const from of times(6, () => random.pick(processContexts(truths[0])))) {
        const truth = typesFrom(truths[0], [from])
        const scenario = resolveScenario(index, { from })
        const range = scenario.origins[0].context?.range ?? expect.unreachable()
        const stepsIn = (space: RangeSpace) => {
          const { states } = survey(new KernelMachine(scenario, space), engine())
          return new Map(states.toReversed().map(({ label, steps }) => [label[2], steps]))
        }
        for (const most of [6, 12, 20]) {
          const partition = Partition.around(index.db, [range.low, range.high], most)
          const over = stepsIn(partition.abstraction())
          const under = stepsIn(RangeSpace.of(index.db, 'under', [range, ...partition.examples()]))
          for (const [type, count] of truth) expect(over.get(type), `${from} to ${type}`).toBeLessThanOrEqual(count)
          for (const [type, count] of under) expect(truth.get(type), `${from} to ${type}`).toBeLessThanOrEqual(count)
        }
      }
    },
  )
})
