// What no confined domain should come to have. Content is looked at first, and conventional names where it says nothing.

import type { Aim, Target, Targets, Worth } from '../../actors'
import { distinct } from '../../collections'
import { nameOf, type PolicyDb } from '../binary/policy-db'
import type { Scenario } from '../questions/scenario'
import { usualContexts } from '../rules/contexts'
import { ADMINISTRATORS, kernelType, namesMatching, SYSTEM, typesMatching, UNCONFINED } from './domains'

const HELPER_PATHS =
  /^genfscon (proc \S*\/sys\/kernel\/(modprobe|hotplug|core_pattern|poweroff_cmd)|sysfs \S*\/kernel\/uevent_helper)\b/
const HELPERS = /^(usermodehelper(_t)?|sysfs_usermodehelper|sysctl_(modprobe|hotplug)_t)$/
const MEMORY = /^(memory_device_t|kmem_device|mem\.nodedev)$/
const DISKS =
  /^(fixed_disk_device_t|((root|system|boot|super|userdata)_)?block_device|(hd|sd|vd|mmc|mtd|nvme)\.stordev)$/
export const HASHES = /^(shadow_t|shadow\.authfile)$/
const POLICY_FILES = /^(policy_config_t|semanage_store_t|selinux_config_t|sepolicy_file)$/

const SWITCHES = [
  ['security', 'setenforce'],
  ['security', 'load_policy'],
  ['capability', 'sys_module'],
] as const

// The programs whose job each is.
const POLICY_TOOLS = /^(load_policy|semanage|setsebool)_t$/
const MODULE_TOOLS = /^(kmod_t|insmod_t|(vendor_)?modprobe|kmodloader\.subj)$/
const DISK_TOOLS =
  /^((fsadm|lvm|mdadm|mount|bootloader|fsdaemon|devicekit_disk)_t|vold|fsck|e2fs|update_engine|uncrypt|install_recovery)$/
const PASSWORD_TOOLS = /^(passwd|sysadm_passwd|chkpwd|updpwd|useradd|groupadd)_t$/

/** The targets that one kind of system never has, and how that kind is told. */
const FOREIGN: readonly (readonly [isOfKind: (db: PolicyDb) => boolean, targets: readonly string[]])[] = [
  // Android
  [
    ({ classes }) => classes.byName.has('property_service'),
    ['unconfined', 'administrator', 'setbool', 'hashes-write', 'hashes-read'],
  ],
  // Talos
  [
    ({ types }) => types.byName.has('pod_t') && types.byName.has('initramfs_t'),
    ['administrator', 'hashes-write', 'hashes-read'],
  ],
  // DSSP
  [({ types }) => types.byName.has('sys.subj'), ['administrator']],
]

const IMPLIED: Readonly<Record<string, readonly string[]>> = {
  memory: ['memory-read'],
  'hashes-write': ['hashes-read'],
}

export function selinuxTargets({ index, present, semantics }: Scenario): Targets {
  const { db } = index
  const name = (type: number): string => nameOf(db.types, type)
  const isThere = (text: string): boolean =>
    text === 'self' || index.members(db.types.byName.get(text)?.value ?? 0).some((type) => present.has(type))
  const named = (pattern: RegExp): string[] => namesMatching(index, pattern)
  const becoming = (types: readonly string[]): Aim[] =>
    distinct(types)
      .filter(isThere)
      .sort()
      .map((reach) => ({ reach }))
  const holding = (types: readonly string[], className: string, ...permissions: string[]): Aim[] =>
    permissions
      .filter((permission) => db.classes.byName.get(className)?.permissions.has(permission))
      .flatMap((permission) =>
        distinct(types)
          .filter(isThere)
          .sort()
          .map((type) => ({ access: `${type}:${className}:${permission}` })),
      )
  /** The kernel asks about the security server's own label. Where the policy gives it none, any label may be meant. */
  const security = (permission: string): Aim[] => {
    const own = db.initialContexts.security
    const rules = index.allowRules('security', permission)
    const granted = (): number[] =>
      present
        .values()
        .filter(
          (type) => rules && (rules.ofTarget(type).always.size > 0 || rules.ofTarget(type).conditional.length > 0),
        )
    return holding((own ? [own.type] : granted()).map(name), 'security', permission)
  }
  /** A permission that is not declared cannot be asked for. With it, a process can enter even a type that no role may run. */
  const unchecked = (): Target[] => {
    const isUnchecked = ([className, permission]: readonly [string, string]): boolean =>
      db.handleUnknown === 'allow' && !db.classes.byName.get(className)?.permissions.has(permission)
    const powers = semantics === 'control' ? SWITCHES.filter(isUnchecked) : []
    if (powers.length === 0) return []
    const types = present.values()
    const anywhere = types.find((type) => usualContexts(db, type).length === 0) ?? types.at(-1)
    const phrase = `switch SELinux off, since ${powers[0]?.join(':')} is neither declared nor refused`
    return [target('unchecked', 'everything', phrase, becoming(anywhere ? [name(anywhere)] : []))]
  }
  const helpers = db.labels
    .filter(({ subject }) => HELPER_PATHS.test(subject))
    .flatMap(({ contexts }) => contexts.map(({ type }) => name(type)))
  const kernel = kernelType(db)
  const target = (id: string, worth: Worth, phrase: string, aims: Aim[], keepers?: RegExp): Target => ({
    ...{ id, worth, phrase, aims },
    implies: IMPLIED[id],
    heldByDesign: keepers && [...typesMatching(index, keepers)].map(name),
  })

  const all = [
    ...unchecked(),
    target('permissive', 'everything', 'run in a permissive domain', becoming([...db.permissive].map(name))),
    target('setenforce', 'everything', 'switch SELinux off', security('setenforce')),
    target('load_policy', 'everything', 'load another policy', security('load_policy'), POLICY_TOOLS),
    target('modules', 'everything', 'load kernel modules', holding(['self'], 'capability', 'sys_module'), MODULE_TOOLS),
    target('unconfined', 'everything', 'run unconfined', becoming(named(UNCONFINED))),
    target(
      'init',
      'everything',
      'run as init or the kernel',
      becoming([...named(SYSTEM), ...(kernel ? [name(kernel)] : [])]),
    ),
    target('administrator', 'everything', 'run as an administrator', becoming(named(ADMINISTRATORS))),
    target(
      'helpers',
      'high',
      'choose programs that the kernel starts',
      holding(helpers.length > 0 ? helpers : named(HELPERS), 'file', 'write'),
    ),
    target('memory', 'high', 'write raw memory', holding(named(MEMORY), 'chr_file', 'write')),
    target('disks', 'high', 'write raw disks', holding(named(DISKS), 'blk_file', 'write'), DISK_TOOLS),
    target(
      'policy-files',
      'high',
      'change the policy’s own files',
      holding(named(POLICY_FILES), 'file', 'write'),
      POLICY_TOOLS,
    ),
    target('setbool', 'high', 'switch booleans', db.booleans.all.length > 0 ? security('setbool') : [], POLICY_TOOLS),
    target('hashes-write', 'high', 'change password hashes', holding(named(HASHES), 'file', 'write'), PASSWORD_TOOLS),
    target('memory-read', 'medium', 'read raw memory', holding(named(MEMORY), 'chr_file', 'read')),
    target('hashes-read', 'medium', 'read password hashes', holding(named(HASHES), 'file', 'read'), PASSWORD_TOOLS),
  ]
  const foreign = FOREIGN.flatMap(([isOfKind, targets]) => (isOfKind(db) ? targets : []))
  return {
    found: all.filter(({ aims }) => aims.length > 0),
    missing: all.filter(({ id, aims }) => aims.length === 0 && !foreign.includes(id)).map(({ phrase }) => phrase),
  }
}
