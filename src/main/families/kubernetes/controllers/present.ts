import { memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import type { Controller } from './controller'
import { Description } from './description'
import { CONTROLLERS } from './known'
import { Site } from './site'

export interface Present {
  readonly controller: Controller
  readonly description: Description
}

/** The controllers that the input shows, or shows a sign of. */
export const controllersIn = memoizeWeakly((cluster: Cluster): Present[] => {
  const site = new Site(cluster)
  return CONTROLLERS.flatMap((controller) => {
    const description = new Description()
    controller.describe(site, description)
    return description.isPresent ? { controller, description } : []
  })
})
