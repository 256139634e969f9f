// What roles allow, as the computed relations of `cluster.acm`.
import type { Facts, Pattern, Row } from '../../../../shared/model/facts'
import { groupBy, lazy, memoize, memoizeWeakly } from '../../collections'
import { LazySet, listable, setOf } from '../../views'
import { askedBy, type Clause, type Index, type Role } from '../cluster/things'
import { printRule } from '../rbac/notation'
import { concerns, type Permission, splitResource, URL_PREFIX } from '../rbac/rules'

/** Roles with the same rules, such as the copy that each namespace has. They are looked at once. */
interface Alike {
  readonly clauses: readonly Clause[]
  readonly roles: readonly Role[]
}

class RoleRules {
  readonly all: readonly Alike[]
  private readonly byRole = new Map<string, Alike>()
  /** Each rule under each resource that it names. `*` has those with a wildcard or a URL. */
  private readonly byResource = new Map<string, { clause: Clause; alike: Alike }[]>()

  constructor(roles: Index<Role>) {
    const groups = groupBy(roles.all, ({ clauses }) => clauses.map(printRule).join('\n'))
    this.all = Array.from(groups.values(), (alike) => ({ clauses: alike[0]?.clauses ?? [], roles: alike }))
    for (const alike of this.all) {
      for (const { id } of alike.roles) this.byRole.set(id, alike)
      for (const clause of alike.clauses) {
        const isWide = clause.urls.length > 0 || clause.resources.some((each) => each.startsWith('*'))
        for (const key of isWide ? ['*'] : clause.resources)
          if (!this.byResource.get(key)?.push({ clause, alike })) this.byResource.set(key, [{ clause, alike }])
      }
    }
  }

  of(role: string | undefined): Alike | undefined {
    return this.byRole.get(role ?? '')
  }

  /** The rules that allow some verb on the resource. */
  readonly about = memoize((resource: string) => {
    const named = resource.startsWith(URL_PREFIX) ? undefined : this.byResource.get(splitResource(resource)[1])
    const candidates = new Set([...(named ?? []), ...(this.byResource.get('*') ?? [])])
    return [...candidates].filter(({ clause }) => concerns(clause, clause.verbs[0] ?? '', resource))
  })
}

const rulesOf = memoizeWeakly((roles: Index<Role>) => new RoleRules(roles))

/** A relation whose first column is a role, from the rest of each row for each kind of role. */
function byRole(rules: RoleRules, entries: () => readonly (readonly [Alike, Row])[], keyColumns: number): Facts {
  const keyOf = (row: Pattern): string => row.slice(0, keyColumns).join(' ')
  const all = lazy(entries)
  const ofAlike = lazy(() => groupBy(all(), ([alike]) => alike))
  const ofKey = lazy(() => groupBy(all(), ([, row]) => keyOf(row)))
  const matching = ([role, ...rest]: Pattern): readonly (readonly [Alike, Row])[] => {
    const isKeyed = !rest.slice(0, keyColumns).includes(undefined)
    const alike = rules.of(role)
    if (role === undefined) return (isKeyed ? ofKey().get(keyOf(rest)) : all()) ?? []
    const own = (alike && ofAlike().get(alike)) ?? []
    return own.filter(([, row]) => rest.every((name, at) => name === undefined || name === row[at]))
  }
  return listable(
    (row) => matching(row).length > 0,
    (pattern) =>
      matching(pattern).flatMap(([{ roles }, rest]) =>
        pattern[0] === undefined ? roles.map(({ id }) => [id, ...rest]) : [[pattern[0], ...rest]],
      ),
    (pattern) => matching(pattern).reduce((sum, [{ roles }]) => sum + (pattern[0] === undefined ? roles.length : 1), 0),
  )
}

/** For the verbs and resources that the model names, which are all that a step or a question can ask about. */
export function permitsIn(
  roles: Index<Role>,
  verbs: readonly string[],
  resources: readonly string[],
): Record<string, Facts> {
  const rules = rulesOf(roles)
  const isServed = (resource: string): boolean => !resource.startsWith(URL_PREFIX)
  const everywhere = memoize(({ clauses }: Alike): string[] => {
    const wide = clauses.filter(
      ({ groups, resources: own, names }) => groups.includes('*') && own.includes('*') && names.length === 0,
    )
    return verbs.filter((verb) => wide.some((clause) => clause.verbs.includes(verb) || clause.verbs.includes('*')))
  })
  const entries = (isNamed: boolean) => (): [Alike, Row][] =>
    resources.flatMap((resource) =>
      [...groupBy(rules.about(resource), ({ alike }) => alike)].flatMap(([alike, found]) =>
        verbs.flatMap((verb): [Alike, Row][] => {
          if (isServed(resource) && everywhere(alike).includes(verb)) return []
          const clauses = found.filter(({ clause }) => clause.verbs.includes(verb) || clause.verbs.includes('*'))
          if (!isNamed)
            return clauses.some(({ clause }) => clause.names.length === 0) ? [[alike, [verb, resource]]] : []
          return [...new Set(clauses.flatMap(({ clause }) => clause.names))].map((name) => [
            alike,
            [verb, resource, name],
          ])
        }),
      ),
    )
  return {
    permits: byRole(rules, entries(false), 2),
    permitsNamed: byRole(rules, entries(true), 2),
    permitsEverywhere: byRole(
      rules,
      () => rules.all.flatMap((alike) => everywhere(alike).map((verb) => [alike, [verb]] as const)),
      1,
    ),
    ServedResource: setOf(resources.filter(isServed)),
  }
}

/**
 * For the guard on granting. A role asks only for its rarest permissions: where every role that offers one of them
 * offers another too, whoever has the first has the second, so leaving the second out changes no decision.
 */
export const guardIn = memoizeWeakly((roles: Index<Role>): Record<string, Facts> => {
  const rules = rulesOf(roles)
  const numbers = new Map(rules.all.map((alike, number) => [alike, number]))
  /** One permission stands for all that the same roles offer. */
  const classes = new Map<string, { name: string; offerers: ReadonlySet<Alike> }>()
  const classOf = (permission: Permission): { name: string; offerers: ReadonlySet<Alike> } => {
    const { verb, resource, name } = permission
    const offering = rules
      .about(resource)
      .filter(
        ({ clause: { verbs, names } }) =>
          (verbs.includes(verb) || verbs.includes('*')) && (names.length === 0 || names.includes(name)),
      )
    const offerers = new Set(offering.map(({ alike }) => alike))
    const key = `${Array.from(offerers, (alike) => numbers.get(alike)).sort()}`
    if (!classes.has(key)) classes.set(key, { name: `${verb} ${resource} ${name}`, offerers })
    return classes.get(key) as { name: string; offerers: ReadonlySet<Alike> }
  }
  const asked = lazy(() =>
    rules.all.flatMap((alike) => {
      const rarest: ReturnType<typeof classOf>[] = []
      const own = [...new Set(askedBy(alike.roles[0] as Role).map(classOf))].sort(
        (a, b) => a.offerers.size - b.offerers.size,
      )
      for (const each of own)
        if (!rarest.some(({ offerers }) => [...offerers].every((offerer) => each.offerers.has(offerer))))
          rarest.push(each)
      return rarest.map((each) => [alike, each] as const)
    }),
  )
  const used = lazy(() => [...new Set(asked().map(([, each]) => each))])
  const names = lazy(() => new Set(used().map(({ name }) => name)))
  return {
    Permission: new LazySet(
      (name) => names().has(name),
      () => [...names()],
      rules.all.length,
    ),
    asks: byRole(rules, () => asked().map(([alike, { name }]) => [alike, [name]]), 1),
    offers: byRole(
      rules,
      () => used().flatMap(({ name, offerers }) => Array.from(offerers, (alike) => [alike, [name]] as const)),
      1,
    ),
  }
})
