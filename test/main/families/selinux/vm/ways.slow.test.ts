import { readFileSync } from 'node:fs'
import { expect, type TestContext, test } from 'vitest'
import { openCompiledPolicy } from '../../../../../src/main/families/selinux/open'
import { compileCil, engine } from '../support'
import { withBit } from './patch'
import { cil, setupOf, smallPolicy } from './small-policy'
import { type Action, program, Vm } from './vm'

/** A way for code in `a` to come to run in `b`, whose program is labelled `f`. */
interface Way {
  /** Without any one of these, there is no way. */
  needs: string[]
  given?: string[]
  /** The only files that exist, by type. Without this, Leakpath is told of none and so assumes all. */
  only?: string[]
  /** One process after the other, each with its domain. The last must end in `b`, unless it takes `b` over. */
  attack: [string, ...Action[]][]
  isDeadEnd?: true
}

const label = (type: string) => `u:object_r:${type}`
const STARTS_F = ['a f file:execute', 'a b process:transition', 'b f file:entrypoint', '(typetransition a f process b)']
const LIVES = 'b f file:execute'
const STARTS = [...STARTS_F, LIVES]
const SWITCHES = ['a self process:setcurrent', 'a b process:dyntransition']
const TO_B: Action = ['setcon', 'u:r:b']
const CREATES = ['a f file:create', 'a f file:write']
const creating = (...first: Action[]): Way['attack'] => [['a', ...first, ['create', 'new'], ['exec', 'new']]]

const WAYS: Record<string, Way> = {
  'exec of an interpreter': {
    needs: STARTS_F.map((rule) => rule.replace(' f ', ' shell_exec ')),
    given: ['b shell_exec file:execute'],
    attack: [['a', ['exec', 'shell_exec']]],
  },
  setcon: { needs: SWITCHES, attack: [['a', TO_B]] },
  'a request carried across setcon': {
    needs: [
      'a self process:setexec',
      'a self process:setcurrent',
      'a c process:dyntransition',
      'c b process:transition',
    ],
    given: ['c shell_exec file:execute', 'b shell_exec file:entrypoint', 'b shell_exec file:execute'],
    attack: [['a', ['setexec', 'u:r:b'], ['setcon', 'u:r:c'], ['exec', 'shell_exec']]],
  },
  overwrite: { needs: ['a f file:write', ...STARTS_F], given: [LIVES], attack: [['a', ['write', 'f'], ['exec', 'f']]] },
  append: { needs: ['a f file:append'], given: STARTS, attack: [['a', ['append', 'f'], ['exec', 'f']]] },
  relabel: {
    needs: ['a g file:relabelfrom', 'a f file:relabelto'],
    given: [...STARTS, 'a g file:write'],
    attack: [['a', ['write', 'g'], ['relabel', 'g', label('f')], ['exec', 'g']]],
  },
  'create, by a type_transition': {
    needs: [...CREATES, '(typetransition a fs file f)'],
    given: [...STARTS, 'a fs dir:add_name'],
    only: ['g'],
    attack: creating(),
  },
  'create, by a named type_transition': {
    needs: [...CREATES, '(typetransition a fs file "new" f)'],
    given: [...STARTS, 'a fs dir:add_name'],
    only: ['g'],
    attack: creating(),
  },
  'create, by setfscreate': {
    needs: [...CREATES, 'a self process:setfscreate'],
    given: [...STARTS, 'a fs dir:add_name'],
    only: ['g'],
    attack: creating(['fscreate', label('f')]),
  },
  "create, by the directory's type": {
    needs: [...CREATES, 'a f dir:add_name'],
    given: STARTS,
    only: ['g'],
    attack: [['a', ['create', 'folder/new'], ['exec', 'folder/new']]],
  },
  'rename, which keeps the label': {
    needs: [],
    given: [...STARTS, 'a g file:write', 'a g file:rename', 'a g file:execute', 'a fs dir:add_name'],
    attack: [['a', ['write', 'g'], ['rename', 'g', 'f'], ['exec', 'f']]],
    isDeadEnd: true,
  },
  await: {
    needs: ['a f file:write', ...STARTS_F.map((rule) => rule.replace(/\ba /, 'c '))],
    given: [LIVES],
    attack: [
      ['a', ['write', 'f']],
      ['c', ['exec', 'f']],
    ],
  },
  ptrace: { needs: ['a b process:ptrace'], attack: [['a', ['ptrace']]] },
  preload: {
    needs: ['a b process:noatsecure', 'b g file:execute', 'a g file:write'],
    given: STARTS,
    attack: [['a', ['write', 'g'], ['exec', 'loader'], ['insecure'], ['map', 'g']]],
  },
  setbool: {
    needs: ['a sec security:setbool'],
    given: [SWITCHES[0], `(boolean open false) (booleanif open (true ${cil(SWITCHES[1])}))`],
    attack: [['a', ['setbool', 'open', '1'], TO_B]],
  },
  setenforce: { needs: ['a sec security:setenforce'], attack: [['a', ['enforce', '0'], TO_B]] },
  load_policy: { needs: ['a sec security:load_policy'], attack: [['a', ['load'], TO_B]] },
  'a kernel module': {
    needs: ['a self capability:sys_module', 'a self system:module_load'],
    attack: [['a', ['module']]],
  },
}

const MEMFD: Way = {
  needs: [
    'a m memfd_file:execute',
    'b m memfd_file:entrypoint',
    'a b process:transition',
    'a b process2:nosuid_transition',
  ],
  given: [
    '(policycap nnp_nosuid_transition) (typetransition a a memfd_file m) (typetransition a m process b)',
    '(allow a m (memfd_file (create write))) (allow b m (memfd_file (execute)))',
  ],
  attack: [['a', ['memfd']]],
}
const MEMFD_CAPABILITY = 13

function compile(context: TestContext, rules: readonly string[]) {
  const text = smallPolicy(['a', 'b', 'c'], ['f', 'g', 'm', 'shell_exec'], rules.map(cil).join('\n'))
  return readFileSync(compileCil(context, text, '-N'))
}

async function getsThrough(vm: Vm, policy: number, { attack, given = [] }: Way) {
  await vm.load(policy, setupOf('u', 'r'))
  await vm.arrange(
    ...['f', 'g'].flatMap((type) => program(type, label(type), { obeys: false })),
    ...program('shell_exec', label('shell_exec'), { obeys: true }),
    // This one does what a dynamic loader would.
    ...program('loader', label('f'), { obeys: true }),
    ['mkdir', 'folder'],
    ['relabel', 'folder', label('f')],
    ...(given.some((rule) => rule.includes('boolean')) ? [['setbool', 'open', '0'] as const] : []),
    ['policy', '/policy0'],
  )
  await vm.victim('u:r:b')
  let outcome = { status: 0, context: '' }
  for (const [domain, ...actions] of attack)
    if (outcome.status === 0) outcome = await vm.run(`u:r:${domain}`, ...actions)
  const takesOver = attack.some(([, [verb]]) => verb === 'ptrace' || verb === 'module')
  return outcome.status === 0 && (takesOver || outcome.context === 'u:r:b')
}

async function compare(context: TestContext, ways: Record<string, Way>, hasMemfdClass: boolean) {
  const cases = Object.entries(ways).flatMap(([name, way]) =>
    [undefined, ...way.needs].map((lacking) => {
      const plain = compile(context, [...way.needs.filter((rule) => rule !== lacking), ...(way.given ?? [])])
      const bytes = hasMemfdClass ? withBit(plain, 'capability', MEMFD_CAPABILITY) : plain
      return { name: `${name}${lacking ? `, without ${lacking}` : ''}`, way, bytes, works: !lacking && !way.isDeadEnd }
    }),
  )
  // The first is the policy that the attacker would load.
  const vm = await Vm.boot(context, [compile(context, SWITCHES), ...cases.map(({ bytes }) => bytes)])
  await vm.load(0, setupOf('u', 'r'))
  if (hasMemfdClass && (await vm.supervise(['exists', '/selinux/policy_capabilities/memfd_class'])) !== 0)
    context.skip('this kernel has no memfd_class; name a newer one in LEAKPATH_KERNEL')
  for (const [at, { name, way, bytes, works }] of cases.entries()) {
    const snapshot = way.only?.map((type) => `-rwxr-xr-x. 1 root root ${label(type)} 1 Jan 1 00:00 ${type}`).join('\n')
    const question = { from: 'u:r:a', reach: 'b', semantics: 'control', maxExploits: 0, snapshot } as const
    const { verdict } = openCompiledPolicy({ name: 'policy', bytes }).check(question, engine())
    expect
      .soft({ kernel: await getsThrough(vm, at + 1, way), verdict }, name)
      .toEqual({ kernel: works, verdict: works ? 'unsafe' : 'safe' })
  }
}

test('the kernel and Leakpath both get through by each way, and both stop without any one thing that it needs', (context) =>
  compare(context, WAYS, false))

test('the same for a memfd with a class of its own', (context) => compare(context, { memfd: MEMFD }, true))
