// Which paths of a node give the node away.

import { posix } from 'node:path'

/** Where the keys and sockets of a node, its runtime or the control plane are kept, wherever a distribution puts them. */
const KEYS_OR_SOCKETS =
  /kube|k[038]s|rancher|rke|etcd|containerd|docker(?!\/containers)|cri-?o|private|\.ssh|\.sock(et)?$/i

/** These hold no credential. A socket is the exception, since a read-only mount does not stop a connection. */
const HARMLESS_TO_READ = [
  /^\/etc\/(localtime|timezone|machine-id|hostname|hosts|resolv\.conf|passwd|group|[\w-]+[-_](release|version))$/,
  /^\/etc\/(ssl\/(certs|cert\.pem)|ca-certificates|pki\/(ca-trust|tls\/certs))(\/|$)/,
  /^\/(usr|lib|lib64|bin|sbin|boot|sys|var\/log|var\/lib\/docker\/containers|var\/lib\/dbus\/machine-id)(\/|$)/,
  /^\/run\/(log|udev\/data)(\/|$)/,
]

/** Disks and folders for data, and the folder that a provisioner makes for one claim. */
const FOR_DATA = /^\/(data\d*(\/|$)|(mnt|media|srv|tmp|exports?|volumes?)\/.|var\/(local|openebs)\/.)/
const OF_ONE_CLAIM = /\/pvc-[0-9a-f]{8}-[^/]*$/

function normal(path: string): string {
  return posix.resolve('/', path)
}

function holdsOnlyData(path: string): boolean {
  return OF_ONE_CLAIM.test(path) || (FOR_DATA.test(path) && !KEYS_OR_SOCKETS.test(path))
}

/**
 * Whoever writes to a node's files can plant what the node runs or follows, such as a link under `/var/log`. A path that
 * is only read gives the node unless it is known not to.
 */
export function mountGivesNode(written: string, isReadOnly: boolean): boolean {
  if (!isReadOnly) return true
  const path = normal(written)
  const isHarmless = HARMLESS_TO_READ.some((pattern) => pattern.test(path)) && !KEYS_OR_SOCKETS.test(path)
  return !isHarmless && !holdsOnlyData(path)
}

/** A PersistentVolume on a node's data disk is ordinary storage. */
export function volumeGivesNode(written: string): boolean {
  return !holdsOnlyData(normal(written))
}
