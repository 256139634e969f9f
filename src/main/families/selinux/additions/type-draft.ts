import { InputError } from '../../../../shared/api/input-error'
import { MAX_SYMBOLS } from '../../../../shared/families/selinux/limits'
import { Bitmap } from '../binary/bitmap'
import type { ConstraintExpression, PolicyDb, Type } from '../binary/policy-db'
import { withSymbols } from '../binary/symbol-table'
import { ALL } from './edit'

/** The types and attributes of a policy that is being changed. */
export class TypeDraft {
  types: PolicyDb['types']
  /** The attributes that each type has gained. */
  readonly joined = new Map<number, number[]>()
  private members?: (number[] | undefined)[]

  constructor(private readonly db: PolicyDb) {
    this.types = db.types
  }

  declare(name: string, isAttribute: boolean): Type {
    const known = this.types.byName.get(name)
    if (known) return known
    if (this.types.size >= MAX_SYMBOLS)
      throw new InputError(`A policy may have up to ${MAX_SYMBOLS} types and attributes.`)
    const type = { name, value: this.types.size + 1, isAttribute, bounds: 0 }
    this.types = withSymbols(this.types, [type])
    if (!isAttribute && this.types.byName.has(ALL)) this.join(type.value, this.everyType())
    return type
  }

  /** An attribute of all types, so that a rule with `*` stays one rule. */
  everyType(): number {
    const known = this.types.byName.get(ALL)
    if (known) return known.value
    const { value } = this.declare(ALL, true)
    for (const type of this.types.all) if (!type.isAttribute) this.join(type.value, value)
    return value
  }

  join(type: number, attribute: number): void {
    if (this.keysOf(type).includes(attribute)) return
    this.joined.set(type, [...(this.joined.get(type) ?? []), attribute])
    this.members = undefined
  }

  membersOf(key: number): readonly number[] {
    if (!this.types.byValue[key]?.isAttribute) return [key]
    this.members ??= this.listMembers()
    return this.members[key] ?? []
  }

  /** As with Magisk, a new type may go with every role, and a constraint on an attribute covers its new members. */
  finish(): Partial<PolicyDb> {
    const { db, types } = this
    if (types === db.types && this.joined.size === 0) return {}
    const fresh = types.all
      .filter(({ value, isAttribute }) => value > db.types.size && !isAttribute)
      .map(({ value }) => value)
    const roles = db.roles.all.map((role) => ({ ...role, types: Bitmap.of([...role.types.values(), ...fresh]) }))
    const classes = db.classes.all.map((each) => ({
      ...each,
      constraints: each.constraints.map((constraint) => ({
        ...constraint,
        expression: this.widened(constraint.expression),
      })),
    }))
    return {
      types,
      typeCount: db.typeCount + fresh.length,
      roles: withSymbols(db.roles, roles),
      classes: withSymbols(db.classes, classes),
      keysOf: (type) => this.keysOf(type),
      listMembers: () => this.listMembers(),
    }
  }

  private keysOf(type: number): readonly number[] {
    const [stored, gained] = [type <= this.db.types.size ? this.db.keysOf(type) : [type], this.joined.get(type)]
    return gained ? [...stored, ...gained] : stored
  }

  private listMembers(): (number[] | undefined)[] {
    const stored = this.db.listMembers()
    const members = this.types.byValue.map((type, value) =>
      type?.isAttribute ? [...(stored[value] ?? [])] : undefined,
    )
    for (const [type, attributes] of this.joined) for (const attribute of attributes) members[attribute]?.push(type)
    return members.map((types) => types?.sort((a, b) => a - b))
  }

  private widened(expression: ConstraintExpression): ConstraintExpression {
    if (expression.kind === 'not') return { ...expression, body: this.widened(expression.body) }
    if (expression.kind === 'and' || expression.kind === 'or') {
      return { ...expression, left: this.widened(expression.left), right: this.widened(expression.right) }
    }
    if (expression.kind !== 'names' || expression.part !== 'type') return expression
    const gained = [...this.joined].filter(([, attributes]) => attributes.some((each) => expression.written?.has(each)))
    return gained.length > 0
      ? { ...expression, names: Bitmap.of([...expression.names.values(), ...gained.map(([type]) => type)]) }
      : expression
  }
}
