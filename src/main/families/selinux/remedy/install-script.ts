// A shell script that makes a fix on the audited system with the tools that it has, and writes another that undoes it.

import beginning from '../../../../../resources/selinux/fix/beginning.sh?raw'
import cilProgram from '../../../../../resources/selinux/fix/cil.py?raw'
import cutsProgram from '../../../../../resources/selinux/fix/cuts.py?raw'
import namesProgram from '../../../../../resources/selinux/fix/names.py?raw'
import storeProgram from '../../../../../resources/selinux/fix/store.py?raw'
import { onOff } from '../../../../shared/api/on-off'
import type { Remedy } from '../../rulebook'
import { nameOf, type PolicyDb } from '../binary/policy-db'
import { MAY_HIDE_RULES, mayUncoverRules } from '../cuts/optimised'
import { locksPolicy } from '../rulebook/locks'
import { listed } from '../rules/wording'
import { isPlainName, type MadeCut } from './made-cut'
import { moduleChange, wordsOf } from './module-changes'

const COPIES =
  'The script installs changed copies of modules, which hide later updates of those modules until the fix is undone. Audit the system again after it.'
const TAKES_FROM_ALL =
  'For that reason, the script takes the permissions of a cut allow rule from every rule between its types.'
const ODD_NAMES = 'There is no script, since the fix has a name that no SELinux module could have.'

interface Setting {
  readonly name: string
  readonly value: boolean
  readonly isLock: boolean
}

/** Each `setsebool -P` loads the policy anew, so the booleans that forbid that are set in one command. */
function setsebool(settings: readonly Setting[]): string[] {
  const pairs = settings.map(({ name, value }) => `${name}${settings.length > 1 ? '=' : ' '}${onOff(value)}`)
  return pairs.length > 0 ? [`setsebool -P ${pairs.join(' ')}`] : []
}

/** Printable ASCII alone, so that nothing in it ends a comment or a here-document. */
function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[^ -~]/g, '?')
}

export function installScript(db: PolicyDb, cuts: readonly MadeCut[]): Pick<Remedy, 'files' | 'notes'> {
  // Android has neither a module store nor booleans.
  if (db.types.byName.get('appdomain')?.isAttribute) return {}
  const settings = cuts.flatMap(({ resolved: each }): Setting[] =>
    each.kind === 'boolean'
      ? [
          {
            name: nameOf(db.booleans, each.boolean),
            value: each.value,
            isLock: locksPolicy(db, each.boolean, each.value),
          },
        ]
      : [],
  )
  const changes = cuts.flatMap(({ cut, resolved }) => {
    const change = moduleChange(db, resolved)
    return change ? [{ text: oneLine(cut.name), change }] : []
  })
  const names = settings.map(({ name }) => name)
  if (![...names, ...wordsOf(changes.map(({ change }) => change))].every(isPlainName)) return { notes: [ODD_NAMES] }

  const locks = settings.filter(({ isLock }) => isLock)
  const locked = locks.map(({ name }) => name)
  const warning = `Setting ${listed(locked)} forbids further changes, so it comes last. Undoing the fix may then take a boot with enforcing=0.`
  const notes = [
    ...(changes.some(({ change }) => change.change !== 'module') ? [COPIES] : []),
    ...(mayUncoverRules(
      db,
      cuts.map(({ resolved }) => resolved),
    )
      ? [MAY_HIDE_RULES, TAKES_FROM_ALL]
      : []),
    ...(locks.length > 0 ? [warning] : []),
  ]
  const lines = [
    '#!/bin/sh',
    '# A fix from Leakpath. Run it as root on the audited system.',
    '#',
    ...changes.map(({ text }) => `#   Removes ${text}`),
    ...settings.map(({ name, value }) => `#   Turns ${onOff(value)} ${name}`),
    '#',
    ...notes.flatMap((note) => note.split(/(?<=\.) /)).map((sentence) => `# ${sentence}`),
    beginning,
    ...(names.length > 0 ? [`remember_booleans ${names.join(' ')}`] : []),
    ...(changes.length > 0
      ? [
          `cat > "$work/cuts" <<'END OF CUTS'`,
          ...changes.map(({ text, change }) => JSON.stringify({ text, ...change })),
          'END OF CUTS',
          `python3 -I - "$work" "$mode" <<'END OF PROGRAM'`,
          [cilProgram, namesProgram, cutsProgram, storeProgram].join('\n\n'),
          'END OF PROGRAM',
        ]
      : []),
    '',
    'begin_changes',
    ...setsebool(settings.filter(({ isLock }) => !isLock)),
    ...setsebool(locks),
    'finish',
  ]
  return { files: [{ name: '.sh', title: 'Script', text: `${lines.join('\n')}\n` }], notes }
}
