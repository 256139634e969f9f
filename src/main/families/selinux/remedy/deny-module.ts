import type { Remedy } from '../../rulebook'
import type { PolicyDb } from '../binary/policy-db'
import { accessOf, isPlainName, type MadeCut } from './made-cut'

const NEEDS = 'deny needs SELinux userspace 3.6 or later.'
const TAKES_MORE =
  'It takes a permission from every rule that grants it between those types, whatever the booleans, which may be more than the cut of one rule.'

/** For a fix that only takes permissions away. Unlike a changed copy of a module, it outlasts updates of the policy. */
export function denyModule(db: PolicyDb, cuts: readonly MadeCut[]): Pick<Remedy, 'files' | 'notes'> {
  const accesses = cuts.flatMap(({ resolved }) => accessOf(db, resolved) ?? [])
  const names = accesses.flatMap(({ source, target, className, permissions }) => [
    source,
    target,
    className,
    ...permissions,
  ])
  if (accesses.length < cuts.length || !names.every(isPlainName)) return {}
  const caveats = [NEEDS, ...(cuts.some(({ resolved }) => resolved.kind === 'allow') ? [TAKES_MORE] : [])]
  const lines = [
    ...['Install this file with semodule -i, and remove it with semodule -r.', ...caveats].map((line) => `; ${line}`),
    ...accesses.map(
      ({ source, target, className, permissions }) =>
        `(deny ${source} ${target} (${className} (${permissions.join(' ')})))`,
    ),
  ]
  return {
    files: [{ name: '.cil', title: 'CIL module', text: `${lines.join('\n')}\n` }],
    notes: [`The CIL module makes the whole fix too, but ${caveats.join(' ')}`],
  }
}
