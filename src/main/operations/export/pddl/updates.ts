import { allTables, isStaticSet, losingWith, supersets, tableOf } from '../../../../shared/model/lookup'
import type { Effect, Formula, Model, Table, Term } from '../../../../shared/model/model'
import { NameFlow } from '../../../../shared/model/name-flow'
import { termsOf } from '../../../../shared/model/walk'
import { and, type Expression, equal, exists, forall, implies, not, or, TRUE } from './expression'
import { type Binding, flatten, quantify, type Scope, translate } from './formulas'

/** Rows that are added or removed: one for each match of the binding. */
export interface Update {
  readonly op: 'add' | 'remove' | 'assign'
  readonly table: Table
  /** Each call has variables of its own, since one update may be used inside another. */
  rows(): Binding & { readonly row: readonly string[] }
}

/** Where an effect stands: inside the `for`s and calls around it. */
export type Place = () => Binding & { readonly inner: Scope }

/** The updates of one run of `post` clauses, and what must hold for the run to take place. */
export class Updates {
  readonly all: Update[] = []
  private readonly defined: Expression[] = []

  constructor(private readonly model: Model) {}

  collect(effect: Effect, place: Place): void {
    if (effect.kind === 'for') {
      const within: Place = () => {
        const outer = place()
        const { variables, guard, inner } = quantify(outer.inner, effect.variables)
        const where = translate(effect.where, inner)
        return { variables: [...outer.variables, ...variables], guard: and([outer.guard, guard, where]), inner }
      }
      for (const each of effect.effects) this.collect(each, within)
      return
    }
    const { components } = this.model
    this.requireDefined(place, termsOf(effect))
    if (effect.kind === 'assign') {
      effect.tables.forEach((table, field) => {
        this.push('remove', table, place, [...effect.args, undefined])
        this.push('assign', table, place, [...effect.args, effect.values[field]])
      })
    } else if (effect.kind === 'destroy') this.destroy(effect.entity, place)
    else if (effect.kind === 'clear') {
      for (const table of effect.tables.flatMap((each) => losingWith(components, each)))
        this.push('remove', table, place, effect.pattern)
    } else if (effect.kind === 'remove') {
      for (const table of losingWith(components, effect.table)) this.push('remove', table, place, effect.args)
    } else if (effect.table.component.shape !== 'set') this.push('add', effect.table, place, effect.args)
    else {
      for (const set of supersets(effect.table.component)) {
        if (set.dynamic) this.push('add', tableOf(set), place, effect.args)
        if (!isStaticSet(set)) continue
        const { variables, guard, inner } = place()
        const member = translate({ kind: 'member', table: tableOf(set), args: effect.args, negated: false }, inner)
        this.defined.push(forall(variables, implies(guard, member)))
      }
    }
  }

  /** A member of a static set stays in all its sets, and loses only its rows. */
  private destroy(entity: Term, place: Place): void {
    const flow = new NameFlow(this.model)
    const parts = this.model.components
      .filter((set) => isStaticSet(set) && flow.mayBeIn(entity, set))
      .map((set): Formula => ({ kind: 'member', table: tableOf(set), args: [entity], negated: true }))
    const unprotected: Place = () => {
      const outer = place()
      return { ...outer, guard: and([outer.guard, translate({ kind: 'and', parts }, outer.inner)]) }
    }
    for (const table of allTables(this.model).filter(({ component }) => component.dynamic)) {
      for (const column of table.columns.keys()) {
        const pattern = table.columns.map((_, other) => (other === column ? entity : undefined))
        this.push('remove', table, table.component.shape === 'set' ? unprotected : place, pattern)
      }
    }
  }

  /** Every value is defined, and no two assignments disagree. */
  conditions(): Expression[] {
    const assignments = this.all.filter(({ op }) => op === 'assign')
    const agreements = assignments.flatMap((first, position) =>
      assignments
        .slice(position)
        .filter(({ table }) => table === first.table)
        .map((second) => {
          const [a, b] = [first.rows(), second.rows()]
          const clash = [equal(a.row.slice(0, -1), b.row.slice(0, -1)), not(equal(a.row.slice(-1), b.row.slice(-1)))]
          return not(exists([...a.variables, ...b.variables], and([a.guard, b.guard, ...clash])))
        }),
    )
    return [...this.defined, ...agreements]
  }

  /** Whether the run adds this row, or whether it removes it. */
  touches(op: 'add' | 'remove', table: Table, row: readonly string[]): Expression {
    const updates = this.all.filter((each) => each.table === table && (each.op === 'remove') === (op === 'remove'))
    return or(
      updates.map((update) => {
        const rows = update.rows()
        return exists(rows.variables, and([rows.guard, equal(rows.row, row)]))
      }),
    )
  }

  private requireDefined(place: Place, terms: readonly Term[]): void {
    if (!terms.some(({ kind }) => kind === 'apply')) return
    const { variables, guard, inner } = place()
    const values = flatten(inner, terms)
    this.defined.push(forall(variables, implies(guard, exists(values.variables, values.guard))))
  }

  /** A gap in the pattern stands for every name. */
  private push(op: Update['op'], table: Table, place: Place, pattern: readonly (Term | undefined)[]): void {
    const rows = (): ReturnType<Update['rows']> => {
      const outer = place()
      const columns = pattern.map((term) => {
        if (term) return flatten(outer.inner, [term])
        const any = [outer.inner.vocabulary.variable('any')]
        return { variables: any, guard: TRUE, row: any }
      })
      return {
        variables: [outer, ...columns].flatMap(({ variables }) => variables),
        guard: and([outer, ...columns].map(({ guard }) => guard)),
        row: columns.flatMap(({ row }) => row),
      }
    }
    this.all.push({ op, table, rows })
  }
}
