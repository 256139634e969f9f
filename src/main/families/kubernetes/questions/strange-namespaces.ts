// `--access` may name a namespace that the manifests lack. Perhaps another one was meant, or its part was not read.

import type { Gap } from '../../../../shared/api/gaps'
import type { Engine } from '../../../../shared/model/engine'
import type { Cluster } from '../cluster/cluster'
import type { Identity } from '../cluster/things'
import { problemFor, startFacts } from '../model/problem'
import { CLUSTER } from '../rbac/rules'
import type { Goal } from './goal'
import type { Scenario } from './scenario'
import { hasNamespace, namespacesOf } from './tenants'

export interface StrangeNamespace {
  readonly gap: Gap
  /** The same permission in each namespace that is there. Whoever gets none of them is safe whichever was meant. */
  readonly elsewhere: readonly Goal[]
}

export function strangeNamespacesIn(cluster: Cluster, goals: readonly Goal[]): StrangeNamespace[] {
  return goals.flatMap(({ text, aim, wanted }) => {
    if (!wanted || wanted.scope === CLUSTER || hasNamespace(cluster, wanted.scope)) return []
    const gap = {
      id: `namespace:${wanted.scope}`,
      what: `The manifests have no namespace ${wanted.scope}, and what is asked about it can be had in one that they do have.`,
      remedy: `Correct the name, add that namespace’s manifests, or read those that name none into it with --namespace ${wanted.scope}.`,
    }
    const elsewhere = namespacesOf(cluster).map((scope) => ({
      text: `${text} in ${scope}`,
      aim,
      wanted: { ...wanted, scope },
    }))
    return { gap, elsewhere }
  })
}

/** For starts that meet none of the goals. */
export function strangeNamespaceGaps(
  scenario: Scenario,
  starts: readonly Identity[],
  goals: readonly Goal[],
  engine: Engine,
): Gap[] {
  const { cluster } = scenario
  return strangeNamespacesIn(cluster, goals).flatMap(({ gap, elsewhere }) => {
    const problem = problemFor(scenario, elsewhere)
    const mayMeet = (start: Identity): boolean => {
      const { found, unknown } = engine.derive(problem, {
        given: startFacts(cluster, problem.model, start),
        anyRoute: true,
      })
      return found.size > 0 || unknown !== undefined
    }
    return starts.some(mayMeet) ? gap : []
  })
}
