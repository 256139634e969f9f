import { FactList, type Row, rowKey } from '../../../../shared/model/facts'
import { distinct, groupBy, memoizeWeakly } from '../../collections'
import { listable } from '../../views'
import type { Cluster } from '../cluster/cluster'
import type { Contents } from '../model/contents'
import { CLUSTER } from '../rbac/rules'
import { Description } from './description'
import { controllersIn } from './present'

/** Which objects there are of the resources that controllers act on. */
function listing({ manifests, namespaces, scopeOf }: Cluster, served: readonly Row[]): Description {
  const description = new Description()
  for (const [resource, rows] of groupBy(served, ([first]) => first as string)) {
    const listed = manifests.controllers.names.get(resource.replace(/\/.*/, ''))
    if (!listed) description.add('ControllerUnlisted', resource)
    for (const object of listed ?? []) {
      const scope = rows[0]?.[1] === CLUSTER ? CLUSTER : scopeOf(object)
      if (scope !== CLUSTER && !namespaces.find(scope)) continue
      description.add('Name', object.name)
      description.add('controllerLists', resource, scope, object.name)
    }
  }
  return description
}

/** What fills in the static components of the controllers' steps. */
export const controllerContentsOf = memoizeWeakly((cluster: Cluster): Contents => {
  const descriptions = controllersIn(cluster).map(({ description }) => description)
  const served = descriptions.flatMap(({ facts }) => facts.get('controllerServes') ?? [])
  const all = [...descriptions, listing(cluster, served)].flatMap(({ facts }) => [...facts])
  return Object.fromEntries(
    Array.from(
      groupBy(all, ([component]) => component),
      ([component, parts]) => {
        const rows = parts.flatMap(([, each]) => each)
        if (rows[0]?.length === 1) return [component, distinct(rows.flat())]
        const facts = new FactList([...new Map(rows.map((row) => [rowKey(row), row])).values()])
        // It has a row for each namespace, so a search does better to start from someone's few permissions.
        return [
          component,
          component === 'controllerServes'
            ? listable(
                (row) => facts.has(row),
                (pattern) => [...facts.match(pattern)],
                () => Infinity,
              )
            : facts,
        ]
      },
    ),
  )
})
