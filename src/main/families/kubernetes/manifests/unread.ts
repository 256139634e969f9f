// What is passed over may still make roles or pods, once a tool or an operator has read it.

import { POD_RESOURCES } from './objects'
import type { Mapping, YamlNode } from './yaml'

const WORKLOADS = Object.keys(POD_RESOURCES).join('|')
const INSTALLERS = 'HelmRelease|HelmChart|Application(Set)?|ClusterServiceVersion|Subscription|RBACDefinition'
const kindLine = (kinds: string): string => `\\bkind\\\\?["']?[ \\t]*[:=][ \\t]*\\\\?["']?(${kinds})\\b`

const EMBEDDED_GRANT = new RegExp(kindLine('(Cluster)?Role(Binding)?'))
const EMBEDDED_WORKLOAD = new RegExp(kindLine(WORKLOADS))
const SIGNS_IN_TEXT = [
  new RegExp(kindLine(`(Cluster)?Role(Binding)?(List)?|(${WORKLOADS})(List)?|${INSTALLERS}|PersistentVolume`)),
  /\b(roleRef|aggregationRule|serviceAccountName|apiGroups|nonResourceURLs|mapRoles|mapUsers)["']?[ \t]*\+?[:=]/,
  /\/(rules|subjects)\/|kustomize\.toolkit\.fluxcd\.io\/v|kubernetes\.io\/service-account-token/,
  // Terraform's resources, and the constructors of the Jsonnet libraries.
  /\bresource\s+"(kubernetes_((cluster_)?role(_binding)?|pod|deployment|daemon_?set|stateful_set|(cron_)?job|manifest)(_v1)?|kubectl_manifest|helm_release|aws_eks_access_\w+)"/,
  /\b((cluster)?role(Binding)?|deployment|daemonSet|statefulSet|cronJob)\.new\(|\brbac\.v1\b/i,
  /\bcreate (cluster)?rolebinding\b|\bpolicy add-[a-z-]+-to-(user|group)\b/,
  // A template that writes whole objects.
  /^\{[{%]-?\s*(include|template|tpl|toYaml)\b|\bkind["']?:[ \t]*["']?(\{\{|\$)/m,
]

export function embedsManifest(text: string): boolean {
  return embedsGrant(text) || embedsWorkload(text)
}

function embedsGrant(text: string): boolean {
  return EMBEDDED_GRANT.test(text) && /\b(rules|roleRef)\b/.test(text)
}

function embedsWorkload(text: string): boolean {
  return EMBEDDED_WORKLOAD.test(text) && /\bcontainers\b/.test(text)
}

/** For text that cannot be parsed as objects: whether it may hold a grant or a workload. */
export function mayGrant(text: string): boolean {
  // The schema of a custom resource names every field of a pod.
  const documents = text.split(/^---/m).filter((each) => !/^kind: CustomResourceDefinition$/m.test(each))
  return documents.some((each) => SIGNS_IN_TEXT.some((sign) => sign.test(each)))
}

/** These describe, select or report objects, and make none. */
const DESCRIBING = /^(openAPIV3Schema|status|annotations|managedFields|match|exclude|validate|preconditions)$/

function someWithin(node: YamlNode, test: (node: YamlNode) => boolean): boolean {
  if (test(node)) return true
  if (node.kind === 'scalar') return false
  if (node.kind === 'sequence') return node.items.some((item) => someWithin(item, test))
  return [...node.entries].some(([key, value]) => !DESCRIBING.test(key) && someWithin(value, test))
}

function textIn(node: YamlNode | undefined): string {
  return (node?.kind === 'scalar' && node.value) || ''
}

function isFilled(node: YamlNode): boolean {
  if (node.kind === 'scalar') return !/^(|true|false)$/.test(textIn(node))
  return node.kind === 'sequence' ? node.items.length > 0 : node.entries.size > 0
}

function hasKey({ entries }: Mapping, pattern: RegExp): boolean {
  return [...entries].some(([key, value]) => pattern.test(key) && isFilled(value))
}

const ROLE_KEY = /^roleRefs?$|clusterRoles?(Names?|Refs?)?$|(role|rbac)Bindings?$|^(global)?role(Template)?Name$/i

function isGrant(node: YamlNode): boolean {
  if (node.kind === 'sequence') return false
  if (node.kind === 'scalar') return embedsGrant(textIn(node))
  const isRule = hasKey(node, /^verbs$/) && hasKey(node, /^(apiGroups|nonResourceURLs)$/)
  const isPatch = node.entries.has('op') && /^\/(rules|subjects|roleRef)\b/.test(textIn(node.entries.get('path')))
  const givesRoles = hasKey(node, /^(subjects?|users?|groups?|members)$/) && hasKey(node, /^roles?$/)
  return isRule || isPatch || givesRoles || hasKey(node, ROLE_KEY)
}

function isPod(node: YamlNode): boolean {
  if (node.kind === 'scalar') return embedsWorkload(textIn(node))
  if (node.kind === 'sequence') return false
  const isNamed = (key: string): boolean => textIn(node.entries.get(key)) !== ''
  return (
    isNamed('serviceAccountName') || isNamed('serviceAccount') || node.entries.get('containers')?.kind === 'sequence'
  )
}

/** Their operators bind roles of their own choosing: Capsule, Kubeflow, Rancher and their like. */
const BINDING_KIND = /Role(Template)?Binding$|^(Tenant|Profile|RBAC\w+)$/
/** Their rules select requests, and grant nothing. */
const SELECTING_KIND = /^(CustomResourceDefinition|FlowSchema|Self\w+Review|\w*SubjectAccessReview)$/

/** What an object that is passed over, or a document of no kind, may make. */
export function unreadIn(node: YamlNode, kind = ''): 'roles' | 'pods' | undefined {
  if (SELECTING_KIND.test(kind)) return undefined
  if (BINDING_KIND.test(kind) || someWithin(node, isGrant)) return 'roles'
  return someWithin(node, isPod) ? 'pods' : undefined
}
