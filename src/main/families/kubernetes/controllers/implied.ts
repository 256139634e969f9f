import type { Manifests, Written } from '../manifests/objects'
import { missingConstraintRoles } from './known/openshift-objects'

/** With the workloads that controllers make of custom resources, and the roles that they bring, where those are not listed. */
export function withControllerObjects(manifests: Manifests): Manifests {
  const { workloads } = manifests.controllers
  const roles = missingConstraintRoles(manifests)
  if (workloads.length + roles.length === 0) return manifests
  const keyOf = ({ kind, namespace, name }: Written): string => `${kind} ${namespace} ${name}`
  const listed = new Set(manifests.pods.map(keyOf))
  return {
    ...manifests,
    pods: [...manifests.pods, ...workloads.filter((each) => !listed.has(keyOf(each)))],
    roles: [...manifests.roles, ...roles],
  }
}
