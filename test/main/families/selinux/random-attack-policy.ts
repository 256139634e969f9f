import type { TestContext } from 'vitest'
import { CAPABILITIES } from '../../../../src/main/families/selinux/rules/capabilities'
import { numbered, seeded } from '../../../support/generators/random'
import { compileCil, fileAt } from './support'
import { withBit } from './vm/patch'
import { cil, smallPolicy } from './vm/small-policy'

const CONSTRAINED = [
  'process (transition dyntransition)',
  'process (ptrace)',
  'file (write append)',
  'file (relabelto)',
  'file (execute)',
]

/** A small policy of two users with every kind of step that `control` has, and all its labels. The first process is the start. */
export function randomAttackPolicy(seed: number) {
  const { pick, below } = seeded(seed)
  const chance = (percent: number) => below(100) < percent
  const [domains, files] = [numbered('d', 5), [...numbered('f', 3), 'shell_exec']]
  const lines = [
    '(user v) (userrole v r) (userrole v object_r) (userlevel v (s0)) (userrange v ((s0) (s0))) (boolean open false)',
    ...CONSTRAINED.flatMap((what) =>
      chance(40) ? `(constrain (${what}) (or (eq u1 u2) (eq t1 ${pick(domains)})))` : [],
    ),
  ]
  const allow = (percent: number, ...rules: string[]) => {
    const text = rules.map(cil).join(' ')
    if (chance(percent)) lines.push(chance(15) ? `(booleanif open (${pick(['true', 'true', 'false'])} ${text}))` : text)
  }
  for (const source of domains) {
    const other = () => pick(domains.filter((each) => each !== source))
    for (const file of files.filter((each) => chance(each === 'shell_exec' ? 15 : 35))) {
      const target = other()
      allow(90, `${source} ${file} file:execute`)
      allow(90, `${source} ${target} process:transition`)
      allow(90, `${target} ${file} file:entrypoint`)
      allow(80, `(typetransition ${source} ${file} process ${target})`)
      allow(25, `${source} ${target} process:noatsecure`)
      lines.push(cil(`${target} ${file} file:execute`))
    }
    // A process either asks or switches: requests that are carried are left to the test of `kernel`.
    if (chance(30)) lines.push(cil(`${source} self process:setexec`))
    else allow(20, `${source} self process:setcurrent`, `${source} ${other()} process:dyntransition`)
    allow(35, `${source} ${pick(files)} file:${pick(['write', 'append'])}`)
    allow(20, `${source} ${pick(files)} file:relabelfrom`, `${source} ${pick(files)} file:relabelto`)
    allow(15, `${source} ${other()} process:ptrace`)
    allow(20, `${source} sec security:setbool`)
    allow(3, `${source} sec security:setenforce`)
    allow(3, `${source} self capability:sys_module`, `${source} self system:module_load`)
  }
  const labelled = (role: string, types: string[]) =>
    ['u', 'v'].flatMap((user) => types.map((type) => `${user}:${role}:${type}`))
  return {
    text: smallPolicy(domains, files, lines.join('\n')),
    processes: labelled('r', domains),
    labels: labelled('object_r', files),
    boolean: 'open',
  }
}

/**
 * The same, compiled, with what the test against a kernel leaves out: requests that are carried, memfds, permissive domains, leaked
 * descriptors, tricked victims, modules from files and new policies. `unused` types, most of them idle domains,
 * change nothing but its size.
 */
export function richAttackPolicy(context: TestContext, seed: number, unused = 0) {
  const { pick, below } = seeded(seed + 1000)
  const [domains, files] = [numbered('d', 5), numbered('f', 3)]
  const lines = numbered('unused', unused).map((name, at) =>
    at % 4 === 0
      ? `(type ${name})`
      : `(type ${name}) (roletype r ${name}) (allow ${name} self (process (setfscreate)))`,
  )
  const sometimes = (percent: number, ...rules: string[]) => below(100) < percent && lines.push(...rules.map(cil))
  const checksOpen = sometimes(30, '(policycap open_perms)')
  const hasMemfds = sometimes(40, '(policycap nnp_nosuid_transition)')
  sometimes(8, `(typepermissive ${pick(domains)})`)
  for (const source of domains) {
    const [other, third] = [0, 1].map(() => pick(domains.filter((each) => each !== source)))
    const file = pick(files)
    const enters = [
      `${source} ${other} process:transition`,
      `${source} ${file} file:execute`,
      `${other} ${file} file:entrypoint`,
    ]
    if (checksOpen) for (const each of files) sometimes(50, `${source} ${each} file:open`)
    else lines.push(...[...files, 'shell_exec'].map((each) => cil(`${source} ${each} file:open`)))
    sometimes(
      15,
      `${source} self process:setexec`,
      `${source} self process:setcurrent`,
      `${source} ${third} process:dyntransition`,
    )
    sometimes(20, ...enters)
    sometimes(15, ...enters, `${source} ${other} process:noatsecure`, `${other} ${pick(files)} file:execute`)
    sometimes(
      15,
      ...[`${source} ${other} process:transition`, `${source} ${other} process2:nosuid_transition`],
      ...[`${source} self memfd_file:execute`, `${other} ${source} memfd_file:entrypoint`],
    )
    // The source is a helper that hands a file like its caller's own back to the caller.
    const [own, helper] = [`own_${source}`, `helper_${source}`]
    sometimes(
      10,
      `(type ${own}) (roletype object_r ${own}) (type ${helper}) (roletype object_r ${helper})`,
      `(typetransition ${other} ${helper} process ${source}) (typetransition ${other} ${helper} file ${own})`,
      `(typetransition ${source} ${own} process ${other})`,
      ...[`${source} ${other} process:transition`, `${source} ${own} file:execute`, `${other} ${own} file:entrypoint`],
      ...[`${third} ${own} file:write`, `${third} ${own} file:open`],
    )
    sometimes(3, `${source} sec security:load_policy`)
    sometimes(6, `${source} self capability:sys_module`, `${source} ${file} system:module_load`)
  }
  const { text } = randomAttackPolicy(seed)
  const { bytes } = fileAt(
    compileCil(context, [text.replace('(class file (', '(class file (open '), ...lines].join('\n'), '-N'),
  )
  return {
    name: 'policy',
    bytes: hasMemfds ? withBit(bytes, 'capability', CAPABILITIES.indexOf('memfd_class')) : bytes,
  }
}
