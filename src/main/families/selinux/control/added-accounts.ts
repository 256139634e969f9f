// The words and the rules for a step of one's own.

import { type Facts, type Row, rowKey } from '../../../../shared/model/facts'
import { step } from '../../../../shared/model/interpreter'
import { findTable, withStart } from '../../../../shared/model/lookup'
import type { Input, Model } from '../../../../shared/model/model'
import type { State } from '../../../../shared/model/state'
import type { Context } from '../kernel/context-space'
import type { Holding } from '../kernel/holding'
import { groundsOf, Reasons } from '../kernel/reasons'
import { newLabel, typeName } from '../kernel/step-words'
import { listed } from '../rules/wording'
import type { Explained } from './accounts'
import { holdingIn } from './relations/granted'
import type { ControlStep } from './steps'
import type { ControlSystem } from './system'

/** Watches a model's relation `granted`, to find the permissions that a step relies on. */
export class GrantLog {
  readonly model: Model
  private readonly seen = new Map<string, Row>()
  private kept?: ReadonlyMap<string, Row>

  constructor(model: Model) {
    const table = findTable(model, 'granted')
    const granted = model.start.get(table) as Facts
    const has = (row: Row): boolean =>
      this.kept ? this.kept.has(rowKey(row)) : granted.has(row) && !!this.seen.set(rowKey(row), row)
    this.model = withStart(model, [[table, { ...granted, has }]])
  }

  /** Rows that are enough for the step, none of which can be left out. */
  neededBy(before: State, input: Input): Row[] {
    this.seen.clear()
    step(before, input)
    const kept = new Map(this.seen)
    this.kept = kept
    for (const [key, row] of this.seen) if (kept.delete(key) && !step(before, input).allowed) kept.set(key, row)
    this.kept = undefined
    return [...kept.values()]
  }
}

export function explainAdded(system: ControlSystem, added: ControlStep, grants: readonly Row[]): Explained {
  const { kernel, names } = system
  const { command, from, to, plants } = added
  const reasons = grants.map((row) => {
    const { permission, target, booleans } = holdingIn(system, row) as Holding
    const under = (system.under(row.at(-1)) ?? system.locked).kernel
    return new Reasons(under, booleans).check(permission, names.read(row[0]) as Context, target)
  })
  const clauses = [
    `takes the added step ${command}`,
    ...(to ? [`runs code as ${from ? newLabel(kernel, from, to) : typeName(kernel, to)}`] : []),
    ...(plants ? [`plants a file labelled ${typeName(kernel, plants)}`] : []),
  ]
  const grounds = groundsOf(reasons)
  const account = {
    summary: `${from ? typeName(kernel, from) : 'The attacker'} ${listed(clauses)}`,
    ...(from && to && { transition: { from: kernel.contexts.print(from), to: kernel.contexts.print(to), via: null } }),
    ...grounds,
    because: [`# the added step ${command}`, ...grounds.because],
  }
  return { account, reasons }
}
