// The server puts back what is missing from its own roles and bindings, and leaves what someone has added to them.

import { groupBy, lazy } from '../../collections'
import type { Written, WrittenBinding, WrittenRole, WrittenSubject } from '../manifests/objects'
import { defaultObjects } from './defaults'
import { allows, permissionsOf, type Rule } from './rules'
import { EVERY_VERSION } from './versions'

function keyOf({ kind, namespace = '', name }: Written): string {
  return `${kind} ${namespace} ${name}`
}

const known = lazy(() => {
  const { roles, bindings } = defaultObjects(EVERY_VERSION)
  return { roles: groupBy(roles, keyOf), bindings: groupBy(bindings, keyOf) }
})

/** Of a default binding that the table does not have, every subject is taken for the server's own. */
export function isDefaultSubject(binding: WrittenBinding, { kind, name, namespace }: WrittenSubject): boolean {
  if (!binding.isBuiltIn) return false
  const [usual] = known().bindings.get(keyOf(binding)) ?? []
  return (
    usual?.subjects.some(
      (each) =>
        each.kind === kind &&
        each.name === name &&
        (!each.namespace || each.namespace === (namespace ?? binding.namespace)),
    ) ?? true
  )
}

/** The control plane's own roles gain rules with each version and feature gate, so the table cannot tell what was added. */
const OF_CONTROL_PLANE = /^system:(:|controller:|kube-|node|volume-scheduler|monitoring|kubelet-)/

/** A rule has been added if the role has none of its permissions in any version. */
export function isDefaultRule(role: WrittenRole, rule: Rule): boolean {
  if (!role.isBuiltIn) return false
  const [usual] = known().roles.get(keyOf(role)) ?? []
  if (!role.span || !usual || usual.selectors || OF_CONTROL_PLANE.test(role.name)) return true
  return permissionsOf(rule).some((permission) => usual.rules.some((each) => allows(each, permission)))
}
