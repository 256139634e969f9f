// A list of cuts as a file that is opened with a policy, for what CIL has no statement to take away:
//
//   remove typeattribute xserver_t files_unconfined_type, selinux_unconfined_type;
//   remove allow user_t xserver_t:process transition;
//   setsebool secure_mode on

import { InputError } from '../../../../shared/api/input-error'
import { onOff } from '../../../../shared/api/on-off'
import type { Cut } from '../../../../shared/api/repair'
import type { Source } from '../../../../shared/language/span'
import type { PolicyDb } from '../binary/policy-db'
import { type ResolvedCut, resolveBoolean, resolveCut } from './resolve'

const HEADING = [
  '# Cuts that Leakpath makes in a policy when this file is named after it.',
  "# SELinux's own tools do not read this file. To change a system, run the script of the same fix.",
]
const VALUES = new Map([
  ['on', true],
  ['true', true],
  ['1', true],
  ['off', false],
  ['false', false],
  ['0', false],
])

/** The cuts are rules and booleans. */
export function printCutFile(cuts: readonly Cut[]): string {
  const lines = cuts.map(({ kind, name, value }) =>
    (kind === 'boolean' ? `setsebool ${name} ${onOff(value)}` : `remove ${name}`).trim().replace(/\s+/g, ' '),
  )
  return `${[...HEADING, ...lines].join('\n')}\n`
}

function cutOn(db: PolicyDb, line: string): ResolvedCut {
  const [, removed] = /^remove\s+(.+)$/.exec(line) ?? []
  if (removed) return resolveCut(db, removed)
  const [, name, word = ''] = /^setsebool\s+([^\s=]+)(?:\s*=\s*|\s+)(\w+)\s*;?$/.exec(line) ?? []
  const value = VALUES.get(word.toLowerCase())
  if (name && value !== undefined) return resolveBoolean(db, name, value)
  throw new InputError(
    `"${line.slice(0, 200)}" is no cut. Write remove and then a cut as --cut-rule takes it, or setsebool NAME on or off.`,
  )
}

/** Each line has to name something that the policy has before the file's other cuts are made. */
export function readCutFile(db: PolicyDb, { name, text }: Source): ResolvedCut[] {
  return text.split('\n').flatMap((whole, at) => {
    const line = whole.replace(/(^|\s)#.*/, '').trim()
    try {
      return line ? cutOn(db, line) : []
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${name}:${at + 1}: ${error.message}`) : error
    }
  })
}
