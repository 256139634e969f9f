// A route as an audit reports it: its cause, and whether it is by design.

import { namespaceIn } from '../../../../shared/families/kubernetes/names'
import type { Explainer, Target, Way } from '../../actors'
import type { DerivedWay, Description } from '../../derived-ways'
import type { Cluster } from '../cluster/cluster'
import { type CrossingCause, isBetweenTenants } from './crossing-causes'
import { isDeployer } from './expected'
import { causeInside } from './own-pods'
import { CROSSINGS } from './targets'
import { isOrdinary } from './tenants'
import type { Cause } from './way'

export type RouteDescription = Description & Cause & CrossingCause

export function descriptionOf(way: Way): RouteDescription {
  return (way as DerivedWay).description()
}

/** `whyExpected` gives the reason for an identity whose power is by design. */
export function explainerFor(
  cluster: Cluster,
  target: Target,
  whyExpected: (identity: string) => string | undefined,
): Explainer {
  const namespace = target.partOf && !target.coversParts ? namespaceIn(target.id) : undefined
  const isCrossing = (name: string): boolean =>
    namespace === undefined
      ? !!target.coversParts && isBetweenTenants(cluster, cluster.identities.get(name))
      : isOrdinary(namespace)
  return ({ name }, way) => {
    const { steps, exploits, victims, without } = way
    const { startPod, ...description } = descriptionOf(way)
    const explained = {
      steps,
      exploits,
      victims,
      without,
      ...description,
      ...(startPod && { ...causeInside(cluster, startPod), addedWith: CROSSINGS }),
    }
    const expected = target.isMarked ? undefined : (whyExpected(name) ?? explained.expected)
    return [{ ...explained, expected, isUsual: isDeployer(name), isCrossing: isCrossing(name) }]
  }
}
