// The programs that exist to have one of an audit's targets. A compiled policy grants them a permission just as it
// would grant it by mistake, so they are known by their names in the reference policy, Android, DSSP and Talos.

export interface Job {
  /** As it follows "it is" and "it runs": "a disk tool". */
  readonly noun: string
  /** Whether it is there for exposed domains to run, and not only for the system. */
  readonly isFor?: 'login users' | 'users and services'
}

const HASHES = ['hashes-write', 'hashes-read']

const JOBS: readonly (Job & { readonly targets: readonly string[]; readonly names: RegExp })[] = [
  {
    targets: ['modules'],
    names: /^((kmod|insmod|systemd_modules_load)_t|(vendor_)?modprobe|kmodloader\.subj|(init[-_])?insmod[-_]sh)$/,
    noun: 'a module loader',
  },
  { targets: ['modules', 'helpers', 'disks'], names: /^(udev_t|ueventd)$/, noun: 'the device manager' },
  {
    targets: ['load_policy', 'policy-files', 'setbool'],
    names: /^(load_policy|semanage|setsebool|checkpolicy|sssd_selinux_manager)_t$/,
    noun: 'a policy tool',
  },
  { targets: ['helpers'], names: /^(systemd_sysctl_t|tuned_t|rcsysctl\.subj)$/, noun: 'a tool for kernel settings' },
  { targets: ['helpers'], names: /^(systemd_coredump|abrt)_t$/, noun: 'the handler of core dumps' },
  {
    targets: ['disks'],
    names:
      /^((fsadm|lvm|mdadm|mount|bootloader|fsdaemon|devicekit_disk|systemd_(homework|gpt_generator))_t|vold|fsck|e2fs|sgdisk|tune2fs|update_engine|uncrypt|install_recovery|(fsck|gptfdisk|mke2fs|mkfs\w*|blockmount|mountroot)\.subj)$/,
    noun: 'a disk tool',
  },
  {
    targets: ['disks'],
    names: /^(tgtd|targetd|drbd|sanlock|sbd|qdiskd|fenced|clogd|cmirrord|oracleasm|nvme_stas|stratisd)_t$/,
    noun: 'a storage service',
  },
  {
    targets: ['memory', 'memory-read'],
    names: /^container_device(_plugin(_init)?)?_t$/,
    noun: 'a container that is given the host’s devices',
  },
  {
    targets: ['memory-read'],
    names: /^(dmidecode|mcelog|rasdaemon|fwupd)_t$/,
    noun: 'a tool that reads the firmware’s tables',
  },
  {
    targets: HASHES,
    names: /^(chkpwd|updpwd)_t$/,
    noun: 'a helper for PAM',
    isFor: 'users and services',
  },
  {
    targets: ['hashes-read'],
    names: /^(policykit_auth|pwauth)_t$/,
    noun: 'a program that checks passwords',
    isFor: 'users and services',
  },
  { targets: HASHES, names: /^cockpit_session_t$/, noun: 'a login program that changes expired passwords' },
  { targets: HASHES, names: /^passwd_t$/, noun: 'a password tool', isFor: 'login users' },
  {
    targets: HASHES,
    names: /^(sysadm_passwd|useradd|groupadd|systemd_sysusers|yppasswdd)_t$/,
    noun: 'a tool that manages accounts',
  },
  {
    targets: ['hashes-read'],
    names: /^(accountsd|systemd_userdbd|radiusd|saslauthd)_t$/,
    noun: 'a service that looks accounts up',
  },
  {
    targets: ['hashes-read'],
    names: /^(amanda|bacula|backup|snapperd|aide|samhaind?|tripwire|siggen)_t$/,
    noun: 'a backup tool or an integrity checker',
  },
]

export function jobOf(domain: string, target: string): Job | undefined {
  return JOBS.find(({ targets, names }) => targets.includes(target) && names.test(domain))
}

/** They work close to the hardware, so what they hold counts, but surprises less than another domain's holding it. */
export function isLowLevel(domain: string): boolean {
  return /^(kdump(ctl|gui)?|udev|vmware|vbetool|virtd_lxc)_t$|^ueventd$/.test(domain)
}
