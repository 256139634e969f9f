import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { SampleFile } from '../family'

const WEBSHOP: SampleFile = {
  id: 'webshop',
  name: 'Web shop',
  description: 'A small SELinux policy. Can the shop’s web application ever become the administrator?',
  path: 'selinux/webshop.33',
  question: { from: 'webshop_t', reach: 'sysadm_t' },
}

/** Nothing where SELinux is not installed or its files are closed to this user. */
function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

/** The policy that SELinux's configuration names, in its newest version; failing that, any that is installed. */
export function findInstalledPolicy(root = '/etc/selinux'): string | undefined {
  const config = attempt(() => readFileSync(join(root, 'config'), 'utf8')) ?? ''
  const configured = /^\s*SELINUXTYPE\s*=\s*"?([\w.-]+)/m.exec(config)?.[1]
  for (const name of [...(configured ? [configured] : []), ...(attempt(() => readdirSync(root)) ?? [])]) {
    const folder = join(root, name, 'policy')
    const versions = (attempt(() => readdirSync(folder)) ?? [])
      .filter((file) => /^policy\.\d+$/.test(file))
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    if (versions[0]) return join(folder, versions[0])
  }
  return undefined
}

export function samples(): SampleFile[] {
  const path = findInstalledPolicy()
  return path ? [WEBSHOP, { id: 'installed', name: 'This machine’s policy', description: path, path }] : [WEBSHOP]
}
