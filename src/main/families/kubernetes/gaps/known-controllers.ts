import { groupBy } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { MASTERS } from '../cluster/things'
import { controllerGaps } from '../controllers/answers'
import { NO_NAME } from '../rbac/rules'
import type { GapUse } from './use'

/** Where a controller is known, and the input does not show how it is set up. */
export function unseenSettings(cluster: Cluster): GapUse[] {
  const gives = { identities: [MASTERS] }
  return controllerGaps(cluster).flatMap(({ gap, permissions, identities, roles }): GapUse[] => [
    ...Array.from(
      groupBy(permissions, ({ verb, resource, name }) => `${verb} ${resource} ${name}`).values(),
      (alike) => {
        const { verb, resource, name } = alike[0] as (typeof alike)[number]
        const requests = [{ verbs: [verb], resource }]
        return {
          gap,
          gives,
          requests,
          scopes: alike.map(({ scope }) => scope),
          ...(name !== NO_NAME && { names: [name] }),
        }
      },
    ),
    ...roles.map((role) => ({ gap, gives, role })),
    { gap, gives, holders: identities },
  ])
}
