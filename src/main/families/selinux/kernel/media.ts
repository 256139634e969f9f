import { lazy } from '../../collections'
import { type PolicyDb, RULE_KINDS } from '../binary/policy-db'
import type { Needs } from '../rules/booleans'
import { hasCapability } from '../rules/capabilities'
import { type Context, isSame } from './context-space'
import type { Kernel } from './kernel'
import type { Permission } from './permission'

/** A kind of thing that can be executed: a file on a disk, or a memfd, which has a class of its own. */
export interface Medium {
  readonly isMemfd: boolean
  readonly execute: Permission
  readonly entrypoint: Permission
  /** The contexts that such a thing of this type can have. */
  files(type: number): Iterable<Context>
  has(file: Context): boolean
  /** Whether its mount lets the context change. */
  admits(from: Context, to: Context, needs: Needs): boolean
}

export const MEMFD_CLASS = 'memfd_file'
/** What executing a memfd checks in place of, or besides, the checks for a file. */
export const MEMFD_CHECKS = [
  [MEMFD_CLASS, 'execute'],
  [MEMFD_CLASS, 'entrypoint'],
  ['process2', 'nosuid_transition'],
] as const

/** The files of the snapshot, or else one of every context. */
export function diskMedium(kernel: Kernel, { isAnyFile = false } = {}): Medium {
  const { contexts } = kernel
  const scenario = isAnyFile ? { fileTypes: kernel.scenario.present, files: undefined } : kernel.scenario
  const files = (type: number): Iterable<Context> => {
    if (!scenario.fileTypes.has(type)) return []
    if (!scenario.files) return contexts.all(type)
    return (scenario.files.get(type) ?? []).flatMap(({ context }) => contexts.from(context) ?? [])
  }
  return {
    isMemfd: false,
    execute: kernel.permission('file', 'execute'),
    entrypoint: kernel.permission('file', 'entrypoint'),
    files,
    has: (file) =>
      scenario.files
        ? [...files(file.type)].some((each) => isSame(each, file))
        : scenario.fileTypes.has(file.type) && contexts.isValid(file),
    admits: () => true,
  }
}

/** Without the capability, a memfd is a file of a tmpfs like any other. */
export function memfdMedium(kernel: Kernel): Medium | undefined {
  const { db, contexts, scenario } = kernel
  if (!hasCapability(db, 'memfd_class')) return undefined
  const ruled = lazy(() => scenario.index.setOf(ruledMemfdTypes(db)))
  // A memfd has the type of the process that made it, unless a rule gives it another.
  const exists = (type: number): boolean =>
    scenario.present.has(type) && (ruled().has(type) || contexts.withRoles(type).length > 0)
  return {
    isMemfd: true,
    execute: kernel.permission(MEMFD_CLASS, 'execute'),
    entrypoint: kernel.permission(MEMFD_CLASS, 'entrypoint'),
    files: (type) => (exists(type) ? contexts.all(type) : []),
    has: (file) => exists(file.type) && contexts.isValid(file),
    admits: (from, to, needs) =>
      isBoundedBy(db, to.type, from.type) ||
      (hasCapability(db, 'nnp_nosuid_transition') && nosuidTransition(kernel).allows(from, to, needs)),
  }
}

/** A memfd counts as being on a `nosuid` mount. */
export function nosuidTransition(kernel: Kernel): Permission {
  return kernel.permission('process2', 'nosuid_transition')
}

export function isBoundedBy(db: PolicyDb, type: number, ancestor: number): boolean {
  const parent = db.types.byValue[type]?.bounds
  return type === ancestor || (!!parent && isBoundedBy(db, parent, ancestor))
}

function ruledMemfdTypes(db: PolicyDb): number[] {
  const { classes, types, rules } = db
  const memfd = classes.byName.get(MEMFD_CLASS)?.value
  if (memfd === undefined) return []
  const unnamed = types.all.flatMap(({ value }) => rules.find(RULE_KINDS.type_transition, value, memfd))
  const named = [...db.nameTransitions()].filter(({ objectClass }) => objectClass === memfd)
  return [...unnamed.map((rule) => rules.data[rule] as number), ...named.map(({ type }) => type)]
}
