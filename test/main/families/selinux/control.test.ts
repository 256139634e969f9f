import { describe, expect, type TestContext, test } from 'vitest'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { offerMoves } from '../../../../src/main/operations/step/offer-moves'
import type { Question } from '../../../../src/shared/api/question'
import type { Input } from '../../../../src/shared/model/model'
import { replay } from '../../../../src/shared/model/replay'
import { verdictHeadline } from '../../../../src/shared/reports/verdict-headline'
import { times } from '../../../support/generators/random'
import { randomAttackPolicy } from './random-attack-policy'
import { compileCil, engine, fileAt, replays, SAMPLE } from './support'
import { cil, smallPolicy } from './vm/small-policy'

const CONTROL = { semantics: 'control' } as const
const BACKUP = { from: 'webshop_t', reach: 'backup_t', ...CONTROL }
const shop = openCompiledPolicy(fileAt(`${SAMPLE}.33`))

function withRules(context: TestContext, ...rules: string[]) {
  const text = smallPolicy(['a', 'b', 'c', 'd'], ['f', 'g', 'h'], rules.map(cil).join('\n'))
  const policy = openCompiledPolicy(fileAt(compileCil(context, text, '-N')))
  return (more: Question = {}) => policy.check({ from: 'u:r:a', reach: 'b', ...CONTROL, ...more }, engine())
}

function runs(from: string, file: string, to: string) {
  const allowed = [`${from} ${file} file:execute`, `${from} ${to} process:transition`, `${to} ${file} file:entrypoint`]
  return [...allowed, `${to} ${file} file:execute`, `(typetransition ${from} ${file} process ${to})`]
}

describe("the sample's backup job", () => {
  test('each step says what it takes, and the reference interpreter accepts them', () => {
    const result = shop.check(BACKUP, engine())
    expect(result).toMatchObject({ verdict: 'unsafe', exploits: 1, victims: 1 })
    expect(result.witness?.map(({ command, takes }) => `${command} ${takes}`)).toEqual([
      'execve exploit',
      'plant nothing',
      'await victim',
    ])
    expect(replays(shop, result)).toBe(true)
  })

  test('a witness is refused without its planting, or with more exploits than the question grants', () => {
    const witness = shop.check(BACKUP, engine()).witness as Input[]
    const isValid = (question: Question, steps: Input[]) => {
      const { model, leak } = shop.pose(question)
      return replay(model, leak, steps).valid
    }
    expect([0, 1].map((maxExploits) => isValid({ ...BACKUP, maxExploits }, witness))).toEqual([false, true])
    expect(isValid(BACKUP, witness.toSpliced(1, 1))).toBe(false)
  })

  test('the safe kernel answer is amber and has the route', () => {
    const result = shop.check({ ...BACKUP, semantics: 'kernel' }, engine())
    expect(verdictHeadline(result)).toMatchObject({
      word: 'Safe',
      tone: 'unknown',
      sentence: expect.stringContaining('webshop_t → thumbnail_t → plant backup_script_t → backup_t'),
    })
    expect(shop.check(result.bypass?.question as Question, engine()).verdict).toBe('unsafe')
    expect(shop.check({ from: 'webshop_t', reach: 'dbadm_t' }, engine()).bypass).toBeUndefined()
  })

  test('depsearch names itself, and keeps to the limit on exploits', () => {
    const search = (maxExploits?: number) => shop.check({ ...BACKUP, maxExploits }, engine({ strategy: 'depsearch' }))
    expect([search().stats.method, replays(shop, search()), search(1).exploits]).toEqual(['fDepSearch', true, 1])
    expect(search(0).verdict).toBe('unknown')
  })

  test('it can be stepped to by hand', () => {
    const inputs: Input[] = []
    const taken = ['thumbnail_t', 'plant backup_script_t', 'backup_t'].map((gain) => {
      const { moves } = offerMoves(shop, { revisionId: 1, question: BACKUP, inputs })
      expect(moves.some(({ type }) => type === 'backup_t')).toBe(gain === 'backup_t')
      const [{ input, from, isLeak }] = moves.filter(({ type }) => type === gain)
      inputs.push(input)
      return `${from} ${isLeak}`
    })
    expect(taken).toEqual(['webshop_t false', 'thumbnail_t false', 'cron_t true'])
  })

  test('a snapshot says who the victims are', () => {
    const ask = (other: string) => {
      const snapshot = `web_u:web_r:webshop_t:s0 812 ? 00:00:03 shop\nsystem_u:system_r:${other}:s0 9 ? 00:00:00 other`
      return shop.check({ ...BACKUP, snapshot }, engine())
    }
    expect(ask('cron_t').verdict).toBe('unsafe')
    expect(ask('sshd_t')).toMatchObject({
      verdict: 'safe',
      warnings: [expect.stringContaining('rests on the snapshot')],
    })
  })
})

test('the witness has the fewest exploits, then the fewest victims, however long that makes it', (context) => {
  const traced = [...runs('a', 'f', 'b'), 'a b process:ptrace']
  const switched = ['a c', 'c d', 'd b'].flatMap((pair) => [
    `${pair} process:dyntransition`,
    `${pair[0]} self process:setcurrent`,
  ])
  const takes = (...rules: string[]) => withRules(context, ...rules)().witness?.map((step) => step.takes)
  expect(takes(...runs('a', 'f', 'b'))).toEqual(['exploit'])
  expect(takes(...traced)).toEqual(['victim'])
  expect(takes(...traced, ...switched)).toEqual(['nothing', 'nothing', 'nothing'])
})

test('a witness that waits for a victim comes with one that does not', (context) => {
  const ask = withRules(context, ...runs('c', 'g', 'b'), 'a g file:write', ...runs('a', 'f', 'b'))
  expect(ask().notes).toEqual(['With no wait, given a flaw in the program labelled f: a → b.'])
})

test('a further interpreter takes no exploit', (context) => {
  const ask = withRules(context, ...runs('a', 'f', 'b'))
  expect([ask().exploits, ask({ interpreters: ['f'] }).exploits]).toEqual([1, 0])
  expect(() => ask({ semantics: 'kernel', maxExploits: 1 })).toThrow('--semantics control')
})

test('no alarm for a file on a pseudo file system, or one that a domain merely may execute', (context) => {
  const planted = [...runs('c', 'f', 'b'), 'a f file:write']
  expect(withRules(context, ...planted)().verdict).toBe('unsafe')
  expect(withRules(context, ...planted, '(genfscon sysfs "/" (u object_r f ((s0) (s0))))')().verdict).toBe('safe')
  expect(withRules(context, 'a f file:write', 'b f file:execute', 'b f file:entrypoint')().verdict).toBe('safe')
})

test('asking from an attribute that has the target asks about its other members', () => {
  for (const semantics of ['kernel', 'control', 'types'] as const) {
    const ask = (reach: string) => shop.check({ from: 'web_domain', reach, semantics }, engine())
    expect([ask('plugin_t').witness?.length, ask('webshop_t').verdict]).toEqual([1, 'safe'])
    expect(ask('web_domain').witness).toEqual([])
  }
})

test.for(times(6, (at) => at + 1))(
  'on random policy %i, check, both lists and the kernel semantics agree',
  (seed, context) => {
    const policy = openCompiledPolicy(fileAt(compileCil(context, randomAttackPolicy(seed).text, '-N')))
    const { reached, takes } = policy.reach({ from: 'd0', ...CONTROL }, engine())
    for (const reach of ['d1', 'd2', 'd3', 'd4']) {
      const result = policy.check({ from: 'd0', reach, ...CONTROL }, engine())
      const isReached = reach in reached
      expect([result.verdict, result.exploits]).toEqual([isReached ? 'unsafe' : 'safe', takes?.[reach]?.exploits])
      expect('d0' in policy.reach({ to: reach, ...CONTROL }, engine()).reached).toBe(isReached)
      if (isReached) expect(replays(policy, result)).toBe(true)
      else expect(policy.check({ from: 'd0', reach }, engine()).verdict).toBe('safe')
    }
  },
)
