import { InputError } from '../../../../shared/api/input-error'
import { groupBy } from '../../collections'
import type { FoundObject } from '../manifests/documents'
import type { Field } from '../manifests/field'
import { joinResource } from '../rbac/rules'
import { CONFIG_MAPS, NAMESPACES } from './common-kinds'
import { type Kinds, pluralOf } from './controller'
import { CONTROLLERS } from './known'
import { type ControllerObjects, placedAs } from './objects'
import { textsIn } from './patterns'
import { readContainer } from './settings'

const KINDS: Kinds<unknown>[] = [CONFIG_MAPS, NAMESPACES, ...CONTROLLERS.flatMap(({ kinds }) => kinds)]
const READERS = groupBy(
  KINDS.flatMap((kinds) => kinds.resources.map((resource) => ({ resource, kinds }))),
  ({ resource }) => resource,
)
const FOLLOWED = new Set(CONTROLLERS.flatMap(({ followed }) => followed))
/** A controller keeps running, so it is in no Job. */
const RUNNING = /^(pods|(deployments|statefulsets|daemonsets|replicasets)(\.apps|\.extensions)?)$/
const NAMING_LABELS = ['app', 'app.kubernetes.io/name', 'app.kubernetes.io/component']

function readDefinition({ customResources, customNames }: ControllerObjects, object: Field): void {
  const name = object.at('metadata', 'name').text()
  if (!name) return
  customResources.add(name)
  const names = object.at('spec', 'names')
  const scope = object.at('spec', 'scope').text()
  customNames.set(name, {
    kind: names.at('kind').text(),
    singular: names.at('singular').text(),
    shortNames: textsIn(names.at('shortNames')),
    isClusterWide: scope === 'Cluster',
  })
}

function readProgram({ programs }: ControllerObjects, object: Field, isPod: boolean): void {
  const pod = isPod ? object : object.at('spec', 'template')
  const spec = pod.at('spec')
  const program = {
    ...placedAs(object),
    account: spec.at('serviceAccountName').text() || spec.at('serviceAccount').text() || 'default',
    isOwned: object.at('metadata', 'ownerReferences').isGiven,
    labels: [object, pod].flatMap((each) =>
      NAMING_LABELS.flatMap((key) => each.at('metadata', 'labels', key).text() ?? []),
    ),
    containers: spec.at('containers').items().map(readContainer),
  }
  const { namespace, account, isOwned, name, labels, containers } = program
  // The name of a pod that runs on a node mostly ends in a random part, and so tells nothing.
  const isReplica = isOwned || (isPod && spec.at('nodeName').isGiven && /-\w+$/.test(name))
  const settings = containers.map(({ image, words, variables, environments }) => [
    image,
    words,
    [...variables],
    environments,
  ])
  programs.set(JSON.stringify([namespace, account, isOwned, isReplica || name, labels, settings]), program)
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item])
}

function read(into: ControllerObjects, object: Field, resource: string): boolean {
  if (/^customresourcedefinitions\b/.test(resource)) readDefinition(into, object)
  if (RUNNING.test(resource)) readProgram(into, object, resource === 'pods')
  if (FOLLOWED.has(resource)) append(into.names, resource, placedAs(object))
  const readers = READERS.get(resource) ?? []
  for (const { kinds } of readers) {
    const spec = kinds.read(object, into)
    if (spec !== undefined) append(into.listed, kinds, { ...placedAs(object), resource, spec })
  }
  return readers.some(({ kinds }) => kinds.isWhole)
}

/** Sees every object. Gives true for one that is wholly understood here, and so is neither passed over nor a gap. */
export function readForControllers(into: ControllerObjects, { object, kind, group = '' }: FoundObject): boolean {
  if (!kind) return false
  into.groups.add(group)
  const resource = joinResource(group, pluralOf(kind))
  try {
    return read(into, object, resource)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    // A workload or a ConfigMap then counts as unseen, and a controller's own object as a gap.
    if (!into.faults.has(resource)) into.faults.set(resource, error.message)
    return false
  }
}
