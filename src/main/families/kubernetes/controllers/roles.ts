import type { Cluster } from '../cluster/cluster'
import type { Role } from '../cluster/things'
import { roleWith } from './parts'
import { controllersIn } from './present'

/** `common.acm` names these. */
const SHARED = [
  roleWith('read access to Secrets', [
    { verbs: ['get', 'list', 'watch'], groups: [''], resources: ['secrets'], names: [] },
  ]),
  roleWith('write access to Secrets', [
    { verbs: ['create', 'update'], groups: [''], resources: ['secrets'], names: [] },
  ]),
]

/** The parts of their rights that controllers use for whoever asks. Nobody is bound to these, and they cannot be written. */
export function controllerRolesOf(cluster: Cluster): readonly Role[] {
  const present = controllersIn(cluster)
  return present.length > 0 ? [...SHARED, ...present.flatMap(({ description }) => description.roles)] : []
}
