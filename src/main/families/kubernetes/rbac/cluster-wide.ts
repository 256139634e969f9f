import { URL_PREFIX } from './rules'

/** Kubernetes' own resources that are in no namespace. Whole API groups begin with a dot. */
const CLUSTER_WIDE = new Set([
  ...['nodes', 'namespaces', 'persistentvolumes', 'componentstatuses', 'users', 'groups'],
  ...['clusterroles.rbac.authorization.k8s.io', 'clusterrolebindings.rbac.authorization.k8s.io'],
  ...['certificatesigningrequests', 'signers', 'clustertrustbundles'].map((each) => `${each}.certificates.k8s.io`),
  ...['storageclasses', 'volumeattachments', 'csidrivers', 'csinodes', 'volumeattributesclasses'].map(
    (each) => `${each}.storage.k8s.io`,
  ),
  ...['ingressclasses', 'ipaddresses', 'servicecidrs'].map((each) => `${each}.networking.k8s.io`),
  ...['subjectaccessreviews', 'selfsubjectaccessreviews', 'selfsubjectrulesreviews'].map(
    (each) => `${each}.authorization.k8s.io`,
  ),
  ...['deviceclasses.resource.k8s.io', 'resourceslices.resource.k8s.io', 'nodes.metrics.k8s.io'],
  ...['tokenreviews.authentication.k8s.io', 'selfsubjectreviews.authentication.k8s.io'],
  ...['priorityclasses.scheduling.k8s.io', 'runtimeclasses.node.k8s.io'],
  ...['.admissionregistration.k8s.io', '.apiextensions.k8s.io', '.apiregistration.k8s.io'],
  '.flowcontrol.apiserver.k8s.io',
])

/** Whether a RoleBinding can grant this. A custom resource is taken to be in a namespace. */
export function worksInNamespace(verb: string, resource: string): boolean {
  if (resource.startsWith(URL_PREFIX)) return false
  const kind = resource.replace(/\/.*/s, '')
  // A request about one Namespace is made within it, and so is the binding of a ClusterRole there.
  if (kind === 'namespaces') return !['list', 'watch', 'create', 'deletecollection'].includes(verb)
  return verb === 'bind' || !(CLUSTER_WIDE.has(kind) || CLUSTER_WIDE.has(kind.replace(/^[^.]*/, '')))
}
