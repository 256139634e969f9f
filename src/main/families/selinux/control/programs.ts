// Which files can be programs, and which programs run whatever they are given.

import { memoizeByNumber, memoizeWeakly } from '../../collections'
import { type PolicyDb, RULE_KINDS } from '../binary/policy-db'
import type { Kernel } from '../kernel/kernel'
import type { RuleIndex } from '../rules/rule-index'

/** The reference policy's `shell_exec_t`, Android's `shell_exec` and `vendor_shell_exec`, and DSSP's `shell.execfile`. */
const SHELL = /(^|[._])shell[._]exec(_t|\.?file)?$/

/** Their files are views of the kernel's own state. One that is not listed here is taken to store what it is given. */
const PSEUDO_FILE_SYSTEMS = new Set(
  `anon_inodefs bdev binder binfmt_misc bpf capifs cgroup cgroup2 configfs cpuset debugfs efivarfs functionfs fusectl
   futexfs gadgetfs ibmasmfs infinibandeventfs inotifyfs kvmfs nfsd nsfs oprofilefs pidfs proc pstore resctrl
   rpc_pipefs securityfs selinuxfs spufs sysfs tracefs usbdevfs usbfs xenfs`.split(/\s+/),
)

export function conventionalInterpreters(db: PolicyDb): number[] {
  return db.types.all.filter(({ name, isAttribute }) => !isAttribute && SHELL.test(name)).map(({ value }) => value)
}

/** The types that `genfscon` gives on pseudo file systems and on no other. */
export const pseudoTypes = memoizeWeakly((index: RuleIndex) => {
  const typesOn = (isPseudo: boolean): number[] =>
    [...index.db.genfsTypes].flatMap(([name, types]) => (PSEUDO_FILE_SYSTEMS.has(name) === isPseudo ? types : []))
  const stored = index.setOf(typesOn(false))
  return index.setOf(typesOn(true).filter((type) => !stored.has(type)))
})

/** Tells whether files of a type keep what is written to them. A domain's own type labels its files in /proc, which do not. */
export function storesContent(kernel: Kernel): (type: number) => boolean {
  const { index, files } = kernel.scenario
  const pseudo = pseudoTypes(index)
  const [fork, associate] = [kernel.permission('process', 'fork'), kernel.permission('filesystem', 'associate')]
  const isOnlyInProc = (type: number): boolean =>
    associate.grants.isDeclared &&
    fork.grants.targets(type).has(type) &&
    associate.grants
      .targets(type)
      .values()
      .every((fileSystem) => fileSystem === type || pseudo.has(fileSystem))
  return memoizeByNumber((type: number) => !pseudo.has(type) && (files?.has(type) || !isOnlyInProc(type)))
}

/**
 * Helpers such as `sudo` and `screen` run whatever their caller names, and a `type_transition` takes it back to the
 * caller's domain. For the type that the caller's own new files get, as in a home directory, that does not make the
 * file anybody's program: someone would have to choose to run it.
 */
export function handsBack(index: RuleIndex, helper: number, file: number, caller: number): boolean {
  const { rules, classes } = index.db
  const creations = (): readonly number[] =>
    rules.find(RULE_KINDS.type_transition, caller, classes.byName.get('file')?.value ?? 0)
  return (
    index.typeTransitionsInto(helper).some((rule) => rules.source[rule] === caller) &&
    creations().some((rule) => rules.data[rule] === file)
  )
}
