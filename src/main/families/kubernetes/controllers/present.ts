import { memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import type { Controller } from './controller'
import { Description, permissionsOn } from './description'
import { CONTROLLERS } from './known'
import { Site } from './site'

export interface Present {
  readonly controller: Controller
  readonly description: Description
}

/** An object that could not be read may let the controller do more for anyone who instructs it. */
function missUnread(
  { objects, namespaces }: Site,
  { title, kinds, followed }: Controller,
  description: Description,
): void {
  for (const resource of kinds.flatMap(({ resources }) => resources)) {
    const fault = objects.faults.get(resource)
    if (fault === undefined) continue
    description.miss(
      {
        id: `unread:${resource}`,
        what: `One of the ${resource} of ${title} was not read: ${fault}`,
        remedy: 'Correct it, or give it as the cluster has it.',
      },
      { permissions: permissionsOn(followed, namespaces) },
    )
  }
}

/** The controllers that the input shows, or shows a sign of. */
export const controllersIn = memoizeWeakly((cluster: Cluster): Present[] => {
  const site = new Site(cluster)
  return CONTROLLERS.flatMap((controller) => {
    const description = new Description()
    controller.describe(site, description)
    if (description.isPresent) missUnread(site, controller, description)
    return description.isPresent ? { controller, description } : []
  })
})
