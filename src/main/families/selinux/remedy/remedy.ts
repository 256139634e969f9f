// Cuts as they are made for good: edits to the source, a list that Leakpath opens with the policy, a script for the audited
// system, and a CIL module.

import { InputError } from '../../../../shared/api/input-error'
import type { Cut, FixFile } from '../../../../shared/api/repair'
import type { Remedy } from '../../rulebook'
import type { PolicyDb } from '../binary/policy-db'
import { printCutFile } from '../cuts/cut-file'
import { resolveBoolean, resolveCut } from '../cuts/resolve'
import type { SourceLocator } from '../source-text/locate'
import { denyModule } from './deny-module'
import { installScript } from './install-script'
import type { MadeCut } from './made-cut'
import { sourceEdits } from './source-edits'

/** A question's `exclude` does not tell a type from a kind of step. */
function madeCut(db: PolicyDb, cut: Cut): MadeCut | undefined {
  try {
    if (cut.kind === 'boolean') return { cut, resolved: resolveBoolean(db, cut.name, cut.value === true) }
    const name = cut.kind === 'rule' ? cut.name : `type ${cut.name};`
    return { cut: { kind: 'rule', name }, resolved: resolveCut(db, name) }
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** Each form makes all the cuts or is left out, since part of a fix would look like the whole. Without `text` no source is edited. */
export function remedyOf(db: PolicyDb, cuts: readonly Cut[], text?: SourceLocator): Remedy {
  if (cuts.length === 0) return {}
  const tried = cuts.map((cut) => madeCut(db, cut))
  const impossible = cuts.filter((_, at) => !tried[at]).map(({ name }) => name)
  if (impossible.length > 0) return { notes: [`No change to the policy takes this away: ${impossible.join(' ')}`] }

  const made = tried.filter((each) => each !== undefined)
  const list: FixFile = { name: '.cuts', title: 'List of cuts', text: printCutFile(made.map(({ cut }) => cut)) }
  const forms = [installScript(db, made), denyModule(db, made)]
  return {
    edits: text && sourceEdits(db, made, text),
    additions: [list],
    files: [...forms.flatMap(({ files = [] }) => files), list],
    notes: forms.flatMap(({ notes = [] }) => notes),
  }
}
