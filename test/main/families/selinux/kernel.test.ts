import { describe, expect, type TestContext, test } from 'vitest'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { numbered } from '../../../support/generators/random'
import { compileCil, engine, fileAt, reference, replays } from './support'

const CATEGORIES = numbered('c', 64)

/** Domains a to d of one user and role, under 64 categories: far too many ranges to list. */
function withRules(context: TestContext, rules: string, process = 'transition dyntransition setexec setcurrent') {
  const path = compileCil(
    context,
    `(class process (${process})) (class file (execute entrypoint write)) (classorder (process file))
     (sid kernel) (sidorder (kernel)) (sidcontext kernel (u r a ((s0) (s0)))) (mls true)
     (sensitivity s0) (sensitivityorder (s0)) ${CATEGORIES.map((name) => `(category ${name})`).join(' ')}
     (categoryorder (${CATEGORIES.join(' ')})) (sensitivitycategory s0 (range c0 c63))
     (user u) (role r) (role object_r) (userrole u r) (userlevel u (s0)) (userrange u ((s0) (s0 (range c0 c63))))
     ${['a', 'b', 'c', 'd'].map((type) => `(type ${type}) (roletype r ${type})`).join(' ')} (type bin)
     (macro switches ((type from) (type to))
       (allow from self (process (${process.includes('setcurrent') ? 'setcurrent' : 'transition'})))
       (allow from to (process (dyntransition))))
     ${rules}`,
    '-N',
  )
  const policy = openCompiledPolicy(fileAt(path))
  return { path, policy, ask: (from: string, reach: string) => policy.check({ from, reach }, engine()) }
}

const onlyInto = (type: string, condition: string) =>
  `(mlsconstrain (process (dyntransition)) (or (neq t2 ${type}) ${condition}))`

describe('ranges that cannot be listed', () => {
  test('a path that only MLS blocks is proved safe', (context) => {
    const { ask } = withRules(
      context,
      `(call switches (a b)) (call switches (b c)) ${onlyInto('b', '(dom h1 h2)')} ${onlyInto('c', '(neq l1 h1)')}`,
    )
    const result = ask('u:r:a:s0', 'c')
    expect(result.verdict).toBe('safe')
    expect(result.notes?.[0]).toContain('mlsconstrain process dyntransition (t2 != c or l1 != h1);')
    expect(ask('u:r:a:s0:c5', 'c').verdict).toBe('unsafe')
  })

  test('a path through a range that nothing mentions is found', (context) => {
    const { ask, path, policy } = withRules(
      context,
      `(call switches (a b)) (call switches (b c)) ${onlyInto('c', '(incomp l1 l2)')}`,
    )
    const result = ask('u:r:a:s0', 'c')
    expect([result.witness?.length, result.shortest, replays(policy, result)]).toEqual([2, true, true])
    const steps = result.witness?.map(({ transition }) => transition)
    expect(reference(context, 'refused', { policy: path, steps })).toEqual([[]])
  })

  test('a real path that no tried range finds is unknown, never safe', (context) => {
    const rising = '(and (and (domby l1 l2) (neq l1 l2)) (neq l2 h2))'
    const { ask, path, policy } = withRules(
      context,
      `(call switches (a b)) (call switches (b c)) (call switches (c d)) (mlsconstrain (process (dyntransition)) ${rising})`,
    )
    const contexts = ['a:s0', 'b:s0:c0-s0:c0.c9', 'c:s0:c0,c1-s0:c0.c9', 'd:s0:c0.c2-s0:c0.c9'].map(
      (end) => `u:r:${end}`,
    )
    const steps = contexts.slice(1).map((to, at) => ({ from: contexts[at], to, via: null }))
    expect(reference(context, 'refused', { policy: path, steps })).toEqual([[]])
    const result = ask('u:r:a:s0', 'd')
    expect([result.verdict, result.witness, result.unknown?.reason]).toEqual(['unknown', undefined, 'inconclusive'])
    expect(policy.reach({ from: 'u:r:a:s0' }, engine()).unknown?.covered.join()).toMatch(/may grow by (c and )?d\./)
  })
})

describe('corners of the kernel', () => {
  test('bounds apply all the way up a chain', (context) => {
    const rules = '(typebounds a b) (typebounds b c) (call switches (c d)) (call switches (b d))'
    expect(withRules(context, rules).ask('u:r:c:s0', 'd').notes?.[0]).toContain('c is bounded by b')
    expect(withRules(context, `${rules} (call switches (a d))`).ask('u:r:c:s0', 'd').verdict).toBe('unsafe')
  })

  test('an undeclared permission passes only where the policy allows unknown ones', (context) => {
    const ask = (handling: string) =>
      withRules(context, `(handleunknown ${handling}) (call switches (a b))`, 'transition dyntransition').ask(
        'u:r:a:s0',
        'b',
      )
    expect(ask('deny').verdict).toBe('safe')
    expect(ask('allow').witness?.[0].because[0]).toContain('process:setcurrent is not declared')
  })

  test('a permissive domain becomes any type, and holds any permission', (context) => {
    const { ask, policy } = withRules(context, '(call switches (a b)) (typepermissive b)')
    const result = ask('u:r:a:s0', 'bin')
    expect(result.witness?.[1]).toMatchObject({ because: ['permissive b;'], transition: { to: 'u:object_r:bin:s0' } })
    expect(result.warnings?.[0]).toContain('permissive')
    expect(policy.check({ from: 'a', access: 'bin:file:write' }, engine()).witness).toHaveLength(1)
  })

  test('without setcon, a permissive domain still needs the entrypoint of its target', (context) => {
    const { policy } = withRules(context, '(typepermissive a) (allow c bin (file (entrypoint)))')
    expect(policy.reach({ from: 'u:r:a:s0', exclude: ['setcon'] }, engine()).reached).toEqual({ c: 1 })
  })

  test('one label of the file has to pass both of its checks', (context) => {
    const rules = `(allow a bin (file (execute))) (allow b bin (file (entrypoint))) (allow a b (process (transition)))
      (typetransition a bin process b) (mlsconstrain (file (entrypoint)) (neq l1 l2))`
    expect(withRules(context, rules).ask('u:r:a:s0:c1', 'b').witness?.[0].transition?.via).toBe('u:object_r:bin:s0')
    const both = withRules(context, `${rules} (mlsconstrain (file (execute)) (eq l1 l2))`)
    expect(both.ask('u:r:a:s0:c1', 'b').verdict).toBe('safe')
  })

  test('a context asked for before a setcon is used after it', (context) => {
    const rules = `(call switches (a b)) (allow b bin (file (execute))) (allow b c (process (transition)))
      (allow c bin (file (entrypoint execute)))`
    expect(withRules(context, rules).ask('u:r:a:s0', 'c').verdict).toBe('safe')
    const { ask, policy } = withRules(context, `${rules} (allow a self (process (setexec)))`)
    const result = ask('u:r:a:s0', 'c')
    expect(result.witness?.map(({ summary }) => summary)).toEqual([
      'a asks for c with setexeccon, then switches to b with setcon',
      'b executes bin and becomes c, as asked before',
    ])
    expect(replays(policy, result)).toBe(true)
    expect(policy.reach({ from: 'u:r:a:s0' }, engine()).reached).toEqual({ b: 1, c: 2 })
    expect(policy.reach({ to: 'c' }, engine()).reached).toEqual({ a: 2 })
  })

  test('a boolean can change between setexeccon and execve', (context) => {
    const { policy } = withRules(
      context,
      `(boolean on true) (allow a bin (file (execute))) (allow b bin (file (entrypoint)))
       (booleanif on (true (allow a self (process (setexec)))) (false (allow a b (process (transition)))))`,
    )
    const question = { from: 'u:r:a:s0', reach: 'b' }
    expect(policy.check(question, engine()).verdict).toBe('safe')
    const { witness } = policy.check({ ...question, booleans: 'any' }, engine())
    expect(witness).toMatchObject([{ askedWith: { on: true }, booleans: { on: false } }])
  })

  test('of two witnesses as short, the one whose process lives is given, or else a warning', (context) => {
    const rules = `(type other) (allow a b (process (transition)))
      ${['bin', 'other'].map((file) => `(allow a ${file} (file (execute))) (allow b ${file} (file (entrypoint))) (typetransition a ${file} process b)`).join(' ')}`
    for (const file of ['bin', 'other']) {
      const { witness, warnings } = withRules(context, `${rules} (allow b ${file} (file (execute)))`).ask(
        'u:r:a:s0',
        'b',
      )
      expect([witness?.[0].transition?.via, warnings]).toEqual([`u:object_r:${file}:s0`, undefined])
    }
    expect(withRules(context, rules).ask('u:r:a:s0', 'b').warnings?.[0]).toMatch(
      /b is denied file:execute.*No path does/,
    )
  })

  test('a goal can be a role, a user, or a permission on the process itself', (context) => {
    const { policy } = withRules(
      context,
      `(role other) (userrole u other) (roletype other c) (roleallow r other) (call switches (a b)) (call switches (b c))
       (user v) (userrole v r) (userlevel v (s0)) (userrange v ((s0) (s0))) (allow a c (process (setexec)))
       (constrain (process (dyntransition)) (eq u1 u2)) (allow c self (process (setexec)))`,
    )
    const steps = (goal: object) => policy.check({ from: 'u:r:a:s0', ...goal }, engine()).witness?.length
    const goals = [
      { reach: 'role:other' },
      { reach: 'user:u' },
      { reach: 'user:v' },
      { access: 'self:process:setexec' },
    ]
    expect(goals.map(steps)).toEqual([2, 0, undefined, 2])
  })

  test('a type that no role runs starts in object_r, with a warning', (context) => {
    const result = withRules(context, '(call switches (bin a))').ask('bin', 'a')
    expect([result.verdict, result.warnings?.[0]]).toEqual(['unsafe', expect.stringContaining('object_r')])
  })
})
