import { groupBy } from '../../collections'
import type { ChangeList } from '../../rulebook'
import { type NameTransition, nameOf, type PolicyDb } from '../binary/policy-db'
import { printNameTransition } from '../rules/print'

/** The `type_transition` rules for files of one name. No step depends on them, but there can be 250,000. */
export class NameTransitions {
  private readonly byResult: ReadonlyMap<string, NameTransition[]>

  constructor(private readonly db: PolicyDb) {
    this.byResult = groupBy(
      db.nameTransitions(),
      ({ target, objectClass, type, name }) =>
        `${nameOf(db.types, target)} ${nameOf(db.classes, objectClass)} ${nameOf(db.types, type)} ${name}`,
    )
  }

  noteSurplus(op: 'added' | 'removed', other: NameTransitions, changes: ChangeList): void {
    const { db } = this
    const ownValues = other.db.types.byValue.map((type) => (type && db.types.byName.get(type.name)?.value) ?? 0)
    const theirs = new Array<string>(db.types.size + 1).fill('')
    const note = (rule: NameTransition, source: number): void =>
      changes.note(op, false, () => ({ text: printNameTransition(db, rule, source) }))
    for (const [result, rules] of this.byResult) {
      for (const { sources } of other.byResult.get(result) ?? [])
        for (const source of sources) theirs[ownValues[source] ?? 0] = result
      for (const rule of rules) for (const source of rule.sources) if (theirs[source] !== result) note(rule, source)
    }
  }
}
