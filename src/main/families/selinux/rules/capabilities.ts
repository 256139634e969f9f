import type { PolicyDb } from '../binary/policy-db'

/** In the order of the kernel's numbers for them. */
export const CAPABILITIES: readonly string[] = [
  'network_peer_controls',
  'open_perms',
  'extended_socket_class',
  'always_check_network',
  'cgroup_seclabel',
  'nnp_nosuid_transition',
  'genfs_seclabel_symlinks',
  'ioctl_skip_cloexec',
  'userspace_initial_context',
  'netlink_xperm',
  'netif_wildcard',
  'genfs_seclabel_wildcard',
  'functionfs_seclabel',
  'memfd_class',
  'bpf_token_perms',
]

export function hasCapability(db: PolicyDb, name: 'open_perms' | 'nnp_nosuid_transition' | 'memfd_class'): boolean {
  return db.capabilities.includes(CAPABILITIES.indexOf(name))
}
