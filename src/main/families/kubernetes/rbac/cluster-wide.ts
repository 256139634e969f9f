import { entryFor } from '../catalogue'
import { URL_PREFIX } from './rules'

/** Whether a RoleBinding can grant this. A custom resource is taken to be in a namespace. */
export function worksInNamespace(verb: string, resource: string): boolean {
  if (resource.startsWith(URL_PREFIX)) return false
  const kind = resource.replace(/\/.*/s, '')
  // A request about one Namespace is made within it, and so is the binding of a ClusterRole there.
  if (kind === 'namespaces') return !['list', 'watch', 'create', 'deletecollection'].includes(verb)
  return verb === 'bind' || (entryFor(kind)?.isNamespaced ?? true)
}
