import { numbered, seeded } from '../../../support/generators/random'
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
