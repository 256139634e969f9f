// The catalogue and the Node authorizer's rules, against a real server with every API switched on.

import { describe, expect, test } from 'vitest'
import { CATALOGUE, entryFor, isBuiltInGroup } from '../../../../src/main/families/kubernetes/catalogue'
import { nodesOwning } from '../../../../src/main/families/kubernetes/cluster/node-authorizer'
import { gives } from '../../../../src/main/families/kubernetes/cluster/things'
import { CLUSTER, joinResource, NO_NAME, splitResource } from '../../../../src/main/families/kubernetes/rbac/rules'
import { eventually } from './live-server'
import { create, isAllowed, PROGRAMS, podOf, server, withControlPlane } from './live-steps'
import { account, clusterOf, guarded, object, yamlOf } from './support'

async function discover() {
  const { groups } = await server.admin('GET', '/apis')
  const paths = groups.flatMap(({ name, versions }) =>
    versions.map(({ groupVersion }) => [name, `/apis/${groupVersion}`]),
  )
  const lists = await Promise.all(
    [['', '/api/v1'], ...paths].map(async ([group, path]) =>
      (await server.admin('GET', path)).resources.map((each) => ({
        ...each,
        group,
        id: joinResource(group, each.name),
      })),
    ),
  )
  return lists.flat()
}

describe.skipIf(!PROGRAMS)('on the control plane in LEAKPATH_KUBERNETES', { timeout: 300_000 }, () => {
  withControlPlane({ servesEverything: true })

  test('the catalogue has each resource, verb, kind and short name of the discovery documents', async () => {
    const served = await discover()
    const faults = served.flatMap(({ id, group, name, verbs, namespaced, kind, shortNames = [] }) => {
      const entry = entryFor(id)
      if (!entry || !isBuiltInGroup(group)) return `${id} is missing`
      return [
        ...verbs.filter((verb) => !entry.effects.has(verb)),
        ...shortNames.filter((short) => !entry.shortNames.includes(short)),
        ...entry.shortNames.filter((short) => !shortNames.includes(short)),
        ...(entry.isNamespaced === namespaced ? [] : ['its scope']),
        ...(name.includes('/') || entry.kind === kind ? [] : ['its kind']),
        ...(entry.removedIn ? ['its removal'] : []),
      ].map((what) => `${id}: ${what}`)
    })
    expect(faults).toEqual([])
    const ids = served.map(({ id }) => id)
    const unserved = CATALOGUE.filter(({ resource, kind, removedIn }) => kind && !removedIn && !ids.includes(resource))
    expect(unserved.map(({ resource }) => resource)).toEqual(['pods.metrics.k8s.io', 'nodes.metrics.k8s.io'])
  })

  test('a node is allowed what the Node authorizer allows it', async () => {
    const volumes = [
      { name: 'a', secret: { secretName: 'w1' } },
      { name: 'b', configMap: { name: 'w1' } },
      { name: 'c', persistentVolumeClaim: { claimName: 'w1' } },
    ]
    const namespace = 'kube-node-lease'
    const pod = podOf(`${namespace}/w1`, { nodeName: 'w1', serviceAccountName: 'app', volumes })
    const objects = [object('v1', 'Node', 'w1'), account(`${namespace}/app`), pod]
    for (const each of objects) await eventually(each.kind, () => create(server.admin, each))
    const onServer = (attributes) => isAllowed('system:node:w1', ['system:nodes', 'system:authenticated'], attributes)
    await eventually('the pod', () => onServer({ verb: 'get', resource: 'secrets', namespace, name: 'w1' }))

    const cluster = clusterOf(yamlOf([...objects, guarded('a')]), { kubeVersion: '1.34' })
    const node = cluster.nodes.get('node:w1')
    const differences = new Set()
    for (const { id, verbs, namespaced } of new Map((await discover()).map((each) => [each.id, each])).values()) {
      const [group, path] = splitResource(id)
      const [resource, subresource] = path.split('/')
      const asked = verbs.flatMap((verb) =>
        (subresource || !/create|collection/.test(verb) ? ['w1', 'w2'] : ['']).map((name) => [verb, name]),
      )
      await Promise.all(
        asked.map(async ([verb, name]) => {
          const wanted = { verb, resource: id, scope: namespaced ? namespace : CLUSTER, name: name || NO_NAME }
          const ours = gives(cluster.grantsOf(node), wanted) || nodesOwning(cluster, wanted).includes(node)
          const theirs = await onServer({ verb, group, resource, subresource, name, ...(namespaced && { namespace }) })
          if (ours !== theirs) differences.add(`${theirs ? 'missing' : 'extra'}: ${verb} ${id} ${name}`.trim())
        }),
      )
    }
    // NodeRestriction refuses these, or admits only an object that is the node's own.
    const restricted = [
      ...['pods', 'nodes', 'leases.coordination.k8s.io', 'csinodes.storage.k8s.io'].map((each) => `create ${each}`),
      ...['resourceslices.resource.k8s.io', 'podcertificaterequests.certificates.k8s.io'].map(
        (each) => `create ${each}`,
      ),
      ...['nodes', 'nodes/status', 'pods/status'].flatMap((each) => [`update ${each} w2`, `patch ${each} w2`]),
      ...['delete pods w2', 'create pods/eviction w2'],
    ]
    expect([...differences].sort()).toEqual(restricted.map((each) => `missing: ${each}`).sort())
  })
})
