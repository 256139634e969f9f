import type { Cluster } from '../cluster/cluster'
import type { Role } from '../cluster/things'

/** The parts of their rights that controllers use for whoever asks. Nobody is bound to these, and they cannot be written. */
export function controllerRolesOf(_: Cluster): readonly Role[] {
  return []
}
