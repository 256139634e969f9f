// The requests behind a step, read off the model's own proof that the step is allowed, and traced to bindings and rules.
import { type Call, factsAmong, isFact, type Reason } from '../../../../shared/model/justify'
import type { Fact } from '../../../../shared/model/model'
import { type Cluster, EVERYTHING } from '../cluster/cluster'
import type { Clause, Grant, Identity } from '../cluster/things'
import { rolesOf } from '../model/contents'
import { allowsName, type Permission } from '../rbac/rules'

export interface Held extends Grant {
  /** Whether an earlier step bound the role, or gave it its rules. */
  readonly isGained: boolean
}

/** A request that is allowed, and why. Without a verb, it is the holding of a whole role, as the guard on granting asks. */
export interface Use extends Permission {
  readonly identity: Identity
  readonly scope: string
  readonly held: Held
  readonly clause: Clause
  /** The verbs that would have done as well. */
  readonly alternatives: readonly string[]
}

export function isIn({ table }: Fact, ...components: string[]): boolean {
  return components.includes(table.component.name)
}

function callsIn(reasons: readonly Reason[], name: string): Call[] {
  return reasons.flatMap((reason) =>
    isFact(reason) ? [] : reason.name === name ? reason : callsIn(reason.reasons, name),
  )
}

/** For a call of `hasRulesOf` or `unlimited`. */
function heldBy(cluster: Cluster, { name, args, reasons }: Call): Held {
  const facts = factsAmong(reasons)
  const [subject, scope] = [args[0], args.at(-1)] as [string, string]
  const role = name === 'unlimited' ? EVERYTHING : rolesOf(cluster).get(args[1] as string)
  const [holder = '', bound] = facts.find((fact) => isIn(fact, 'bound'))?.row ?? []
  const identity = cluster.identities.find(holder)
  const grant = identity && cluster.grantsOf(identity).find((each) => each.role.id === bound && each.scope === scope)
  const isGained = facts.some((fact) => fact.table.component.dynamic && !isIn(fact, 'Acting'))
  return { subject, scope, ...grant, role, isGained }
}

function requestOf(cluster: Cluster, call: Call): Use[] {
  const identity = cluster.identities.find(call.args[0] as string)
  const [holding] = [...callsIn([call], 'hasRulesOf'), ...callsIn([call], 'unlimited')]
  if (!identity || !holding) return []
  const held = heldBy(cluster, holding)
  if (holding === call) {
    const whole = { identity, held, scope: held.scope, verb: '', resource: '', name: '', alternatives: [] }
    return held.role.clauses.slice(0, 1).map((clause) => ({ ...whole, clause }))
  }
  const [, verb, resource, scope, name] = call.args as [string, string, string, string, string]
  const clause = held.role.concerning(verb, resource).find((each) => allowsName(each, name)) as Clause
  const alternatives = call.alternatives.flatMap((args) => (args[2] === resource ? (args[1] as string) : []))
  return [{ identity, verb, resource, scope, name, held, clause, alternatives }]
}

/** What lets the actor be someone else under constrained impersonation. */
function confinedUse(cluster: Cluster, [actor = '', other = '']: Fact['row']): Use[] {
  const { basis, identity } = cluster.confined.get(other) ?? {}
  if (!basis || !identity) return []
  const { grant, clause, permission } = basis
  const held = { ...grant, isGained: false }
  return [
    {
      ...permission,
      identity: cluster.identities.get(actor),
      scope: identity.scope,
      held,
      clause,
      alternatives: [permission.verb],
    },
  ]
}

/** In the order of the model's clauses. */
export function usesIn(cluster: Cluster, reasons: readonly Reason[]): Use[] {
  return reasons.flatMap((reason) => {
    if (isFact(reason)) return isIn(reason, 'confined') ? confinedUse(cluster, reason.row) : []
    return ['may', 'granted', 'hasRulesOf', 'unlimited'].includes(reason.name)
      ? requestOf(cluster, reason)
      : usesIn(cluster, reason.reasons)
  })
}
