import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Question } from '../../shared/api/question'
import type { Sample } from '../../shared/api/records'
import { locations } from './locations'

export interface SampleFile extends Sample {
  path: string
  /** A question whose answer is a leak. */
  question?: Question
}

const bundled = (path: string) => ({ path: join(locations.resources, 'samples', path), installed: false })

const BUNDLED: readonly SampleFile[] = [
  {
    id: 'webshop',
    name: 'Web shop',
    description: 'A small SELinux policy. Can the shop’s web application ever become the administrator?',
    kind: 'selinux',
    question: { from: 'webshop_t', reach: 'sysadm_t' },
    ...bundled('selinux/webshop.33'),
  },
  {
    id: 'payroll',
    name: 'Payroll office',
    description: 'An HRU access matrix. Can the intern ever read the salaries?',
    kind: 'acm',
    question: { leak: 'internReadsSalaries' },
    ...bundled('payroll.acm'),
  },
  {
    id: 'selx',
    name: 'SELX',
    description: 'SELinux as a hand-written model. Can a process ever take on the type passwd_t?',
    kind: 'acm',
    question: { leak: 'passwd' },
    ...bundled('selx.acm'),
  },
]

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

export function listSamples(): SampleFile[] {
  const path = findInstalledPolicy()
  if (!path) return [...BUNDLED]
  const name = 'This machine’s policy'
  return [...BUNDLED, { id: 'installed', name, description: path, kind: 'selinux', installed: true, path }]
}
