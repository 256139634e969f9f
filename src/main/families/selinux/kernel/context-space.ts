import type { Pattern, Row } from '../../../../shared/model/facts'
import { groupBy, lazy, memoize, memoizeByNumber } from '../../collections'
import { nameOf, OBJECT_ROLE, type PolicyDb, type User } from '../binary/policy-db'
import { rolesOfType, type WrittenContext } from '../rules/contexts'
import { rangeFrom } from '../rules/levels'
import type { TypeSet } from '../rules/type-set'
import type { RangeSpace } from './range-space'

/** Symbol values, and the number of a range in a `RangeSpace`. */
export interface Context {
  readonly user: number
  readonly role: number
  readonly type: number
  readonly range: number
  /** For a process: whether it can have asked for its next context with `setexeccon` before a `setcon` brought it here. */
  readonly carries?: boolean
}

export function isSame(a: Context, b: Context): boolean {
  return a.type === b.type && a.role === b.role && a.user === b.user && a.range === b.range
}

/** One number for each context, whatever it carries. */
export function keyOf({ user, role, type, range }: Context, { users, roles, types }: PolicyDb): number {
  return ((range * (users.size + 1) + user) * (roles.size + 1) + role) * (types.size + 1) + type
}

/** The valid contexts of a policy over one space of ranges, and their names in the model. */
export class ContextSpace {
  /** The valid contexts of a type in roles other than object_r. */
  readonly withRoles = memoizeByNumber((type: number): Context[] =>
    rolesOfType(this.db, type).flatMap(({ value: role }) =>
      this.takersOf(role).map(({ user, range }) => ({ user, role, type, range })),
    ),
  )
  private readonly takersOf = memoize((role: number) =>
    this.db.users.all
      .filter((user) => user.roles.has(role))
      .flatMap(({ value: user }) => [...this.rangesOf(user)].map((range) => ({ user, range }))),
  )
  private readonly rangesOf = memoize(
    (user: number) => new Set(this.ranges.within(rangeFrom((this.db.users.byValue[user] as User).range))),
  )
  private readonly rangeNumbers: ReadonlyMap<string, number>
  /** Files mostly belong to system_u, so that it makes the most telling witness. */
  private readonly owners = lazy(() =>
    this.db.users.all.toSorted((a, b) => Number(b.name === 'system_u') - Number(a.name === 'system_u')),
  )

  constructor(
    readonly db: PolicyDb,
    readonly ranges: RangeSpace,
  ) {
    this.rangeNumbers = new Map(ranges.names.map((name, number) => [name, number]))
  }

  isValid({ user, role, type, range }: Context): boolean {
    const { users, roles, types } = this.db
    if (types.byValue[type]?.isAttribute !== false) return false
    if (role === OBJECT_ROLE) return true
    return (
      !!users.byValue[user]?.roles.has(role) && !!roles.byValue[role]?.types.has(type) && this.rangesOf(user).has(range)
    )
  }

  /** The valid contexts of a type in object_r, which goes with any user and range. */
  *asObject(type: number): Iterable<Context> {
    for (const range of this.ranges.names.keys()) {
      for (const { value: user } of this.owners()) yield { user, role: OBJECT_ROLE, type, range }
    }
  }

  *all(type: number): Iterable<Context> {
    yield* this.asObject(type)
    yield* this.withRoles(type)
  }

  /** Where a process of this type may start: in a role, or in object_r if no role will run it. */
  forProcess(type: number): Context[] {
    return this.withRoles(type).length > 0 ? this.withRoles(type) : [...this.asObject(type)]
  }

  /** A context for each user in each of its roles, object_r included, with one of these types. */
  oneOfEachRole(types: TypeSet): Context[] {
    const [anyType] = types.values()
    if (anyType === undefined) return []
    const inRoles = this.db.roles.all.flatMap((role) => {
      const type = role.types.values().find((each) => types.has(each))
      return type === undefined ? [] : this.withRoles(type).filter((context) => context.role === role.value)
    })
    const all = [...inRoles, ...this.asObject(anyType)]
    return [...groupBy(all, ({ user, role }) => `${user} ${role}`).values()].map(([first]) => first as Context)
  }

  from(written: WrittenContext): Context | undefined {
    const range = this.ranges.numberOf(written.range)
    return range === undefined ? undefined : { ...written, range }
  }

  /** The context named by four columns of a row, if all are known. */
  read(row: Pattern, at = 0): Context | undefined {
    const { users, roles, types } = this.db
    const user = users.byName.get(row[at] as string)
    const role = roles.byName.get(row[at + 1] as string)
    const type = types.byName.get(row[at + 2] as string)
    const range = this.rangeNumbers.get(row[at + 3] as string)
    return user && role && type && range !== undefined
      ? { user: user.value, role: role.value, type: type.value, range }
      : undefined
  }

  row(...contexts: Context[]): Row {
    const { users, roles, types } = this.db
    const row: string[] = []
    for (const { user, role, type, range } of contexts) {
      row.push(nameOf(users, user), nameOf(roles, role), nameOf(types, type), this.ranges.names[range] as string)
    }
    return row
  }

  print(context: Context): string {
    return this.row(context)
      .slice(0, this.db.mls ? 4 : 3)
      .join(':')
  }
}
