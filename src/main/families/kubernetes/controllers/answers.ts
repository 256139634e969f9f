// What an answer says of controllers, and which custom resources need no gap.

import type { Cluster } from '../cluster/cluster'
import { identityOf } from '../cluster/identities'
import { BUILT_IN_NAMESPACES } from '../rbac/defaults'
import { splitResource } from '../rbac/rules'
import type { Controller } from './controller'
import type { ControllerGap } from './description'
import { controllersIn, type Present } from './present'

export type { ControllerGap }

/** They change what is reported of an object, when it goes or how many there are of it, and not what it does. */
const BOOKKEEPING = /\/(status|finalizers|scale)$/

/** A rule for `*.GROUP` stands for the resources of the group that no rule names. */
function covers({ followed, harmless, wholeGroups = [] }: Controller, resource: string): boolean {
  if (wholeGroups.some((group) => resource.replace(BOOKKEEPING, '') === `*.${group}`)) return true
  const names = [resource, resource.replace(BOOKKEEPING, ''), `*.${splitResource(resource)[0]}`]
  return names.some((name) => followed.includes(name) || Object.hasOwn(harmless, name))
}

/** A controller's components are installed together, and mostly in a namespace of their own. */
function isComponent({ controller, description }: Present, account: string): boolean {
  const { scope, name } = identityOf(account)
  const isBeside = [...description.accounts].some((each) => identityOf(each).scope === scope)
  return (
    !!controller.components?.test(account) ||
    !!controller.components?.test(name) ||
    (isBeside && !BUILT_IN_NAMESPACES.includes(scope))
  )
}

/** Whether the steps and gaps here account for all that the watcher does with what someone writes to the resource. */
export function isDescribed(cluster: Cluster, resource: string, watcher: string): boolean {
  const present = controllersIn(cluster)
  const [group] = splitResource(resource)
  if (
    present.some(
      ({ controller, description }) => description.observers.has(watcher) && !controller.ownGroups?.test(group),
    )
  )
    return true
  // One that we know may watch another's resources, to report them, and takes no orders from those.
  const isKnown = present.some(({ description }) => description.accounts.has(watcher))
  return present.some((each) => covers(each.controller, resource) && (isKnown || isComponent(each, watcher)))
}

export function controllerAssumptions(cluster: Cluster): string[] {
  return controllersIn(cluster).flatMap(({ description }) => [...description.assumptions])
}

export function controllerGaps(cluster: Cluster): ControllerGap[] {
  return controllersIn(cluster).flatMap(({ description }) => [...description.gaps.values()])
}
