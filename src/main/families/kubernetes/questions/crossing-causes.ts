// Why a route leaves its namespace, in the words of an audit.

import type { DerivationProblem, DerivationTrace } from '../../../../shared/model/derivation'
import { findCommand } from '../../../../shared/model/interpreter'
import { justify, justifyInput, type Reason } from '../../../../shared/model/justify'
import type { Command, Fact } from '../../../../shared/model/model'
import { State } from '../../../../shared/model/state'
import { peel } from '../../../../shared/model/walk'
import type { ExplainedWay } from '../../actors'
import type { Cluster } from '../cluster/cluster'
import type { Identity, Pod } from '../cluster/things'
import { CLUSTER } from '../rbac/rules'
import { startPodOf } from './own-pods'
import { homeOf, isOrdinary, scopesOf, tenantsOf } from './tenants'
import { type Use, usesIn } from './uses'
import { causesIn, stopsOf, withSupersets } from './way'

export type CrossingCause = Pick<ExplainedWay, 'route' | 'through' | 'cause' | 'expected' | 'joins'> & {
  readonly startPod?: Pod
}

/** For one who gets into every namespace: whether it is a tenant's, and the input has another tenant. */
export function isBetweenTenants(cluster: Cluster, source: Identity): boolean {
  const home = homeOf(cluster, source)
  const own = (home === undefined ? scopesOf(cluster, source) : [home]).filter(
    (each) => each !== CLUSTER && isOrdinary(each),
  )
  return own.length > 0 && tenantsOf(cluster).some((each) => !own.includes(each))
}

/** The requests behind each step of a route and behind its end. Many routes share a step. */
function requestsIn(
  cluster: Cluster,
  { leak }: DerivationProblem,
  nobody: State,
): (route: DerivationTrace) => Generator<Use> {
  const { variables, body } = peel('exists', leak.formula)
  const known = new Map<string, Use[]>()
  const usesFor = (what: unknown, needs: readonly Fact[], reasons: (state: State) => Reason[]): Use[] => {
    const key = JSON.stringify([what, needs.map(({ row }) => row)])
    const uses = known.get(key) ?? usesIn(cluster, reasons(nobody.after([], withSupersets(needs), [])))
    known.set(key, uses)
    return uses
  }
  return function* ({ steps, needs, leaked }) {
    for (const step of steps) {
      const command = findCommand(nobody.model, step.command) as Command
      yield* usesFor([step.command, step.args], step.needs, (state) => justifyInput(command, step, state))
    }
    const values = new Map(variables.map((variable) => [variable, leaked[variable.name] as string]))
    yield* usesFor(leaked, needs, (state) => justify(body, state, values))
  }
}

/** Such a request stays within what its maker was given for a namespace of their own. */
function isAtHome(cluster: Cluster, source: Identity, { identity, held }: Use): boolean {
  if (held.scope === CLUSTER) return false
  return (
    held.scope === homeOf(cluster, identity) ||
    (held.subject === source.id && source.kind !== 'account' && scopesOf(cluster, source).length > 0)
  )
}

/** The cause is the first binding on the route that reaches beyond its holder's namespace, so all who pass it are one finding. */
export function crossingCausesIn(
  cluster: Cluster,
  problem: DerivationProblem,
): (source: Identity, namespace: string, route: DerivationTrace) => CrossingCause {
  const nobody = State.start(problem.model)
  const [requestsOf, firstPermission] = [requestsIn(cluster, problem, nobody), causesIn(cluster, nobody)]

  const causeOf = (source: Identity, namespace: string, route: DerivationTrace): Omit<CrossingCause, 'route'> => {
    const passesNode = route.steps.some(({ command }) => ['escape', 'kubelet', 'nodeToken'].includes(command))
    if (passesNode) return { through: firstPermission(route).through, joins: ['nodes'] }
    for (const use of requestsOf(route)) {
      const { binding, subject, role, scope } = use.held
      if (binding && !isAtHome(cluster, source, use))
        return {
          through: binding.id,
          cause: `${role.name} for ${subject}`,
          joins: scope === CLUSTER ? ['kube-system', 'webhooks'] : [],
        }
    }
    return scopesOf(cluster, source).includes(namespace)
      ? {
          cause: `the bindings of ${source.id}`,
          expected: `${source.id} is bound in several namespaces, and this is one of them`,
        }
      : { through: firstPermission(route).through }
  }

  return (source, namespace, route) => {
    const { joins = [], ...cause } = causeOf(source, namespace, route)
    const home = homeOf(cluster, source)
    return {
      ...(home !== undefined &&
        !isOrdinary(home) && { expected: `${home} is a namespace of the cluster itself, and no tenant’s` }),
      ...cause,
      route: stopsOf(route),
      startPod: startPodOf(cluster, route),
      joins: namespace === 'kube-system' ? [...joins, namespace] : joins,
    }
  }
}
