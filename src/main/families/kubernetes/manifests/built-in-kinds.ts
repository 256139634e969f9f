// What is read of each built-in kind that bears on an answer.

import type { Field } from './field'
import { ADMISSION_RESOURCES, ENFORCE_LABEL, type Manifests, POD_RESOURCES, type Written } from './objects'
import { readBootstrapToken } from './read-bootstrap-token'
import { readPod } from './read-pod'
import { readBinding, readRole, type Warn } from './read-rbac'
import { readHostVolume, termsOf } from './read-volumes'
import { readAdmission } from './read-webhook'

export interface KindReader {
  /** The API groups that have had the kind. A custom resource may share its name. */
  readonly groups: readonly string[]
  readonly isClusterWide?: boolean
  read(into: Manifests, object: Field, written: Written, warn: Warn): void
}

export const RBAC = ['rbac.authorization.k8s.io']
const CORE = ['']
const CONTROL_PLANE_LABEL =
  /^node-role\.kubernetes\.io\/(control-?plane|master|etcd)$|^node\.kubernetes\.io\/microk8s-controlplane$/

const role: KindReader = { groups: RBAC, read: (into, ...rest) => into.roles.push(readRole(...rest)) }
const binding: KindReader = { groups: RBAC, read: (into, ...rest) => into.bindings.push(readBinding(...rest)) }
const pod: KindReader = {
  groups: ['', 'apps', 'batch', 'extensions'],
  read: (into, object, written) => into.pods.push(readPod(object, written)),
}
const webhook: KindReader = {
  groups: ['admissionregistration.k8s.io'],
  isClusterWide: true,
  read: (into, object, written) => into.webhooks.push(readAdmission(object, written)),
}

export const READERS = new Map<string, KindReader>(
  Object.entries({
    ...Object.fromEntries(Object.keys(POD_RESOURCES).map((kind) => [kind, pod])),
    Role: role,
    ClusterRole: { ...role, isClusterWide: true },
    RoleBinding: binding,
    ClusterRoleBinding: { ...binding, isClusterWide: true },
    ...Object.fromEntries(Object.keys(ADMISSION_RESOURCES).map((kind) => [kind, webhook])),
    ServiceAccount: {
      groups: CORE,
      read(into, object, written) {
        const secrets = object
          .at('secrets')
          .items()
          .flatMap((each) => each.at('name').name() ?? [])
        into.accounts.push({ ...written, secrets, mountsToken: object.at('automountServiceAccountToken').flag() })
      },
    },
    Secret: {
      groups: CORE,
      read(into, object, written) {
        const isToken = object.at('type').text() === 'kubernetes.io/service-account-token'
        const account = object.at('metadata', 'annotations', 'kubernetes.io/service-account.name')
        into.secrets.push({
          ...written,
          account: isToken ? account.name() : undefined,
          joining: readBootstrapToken(object, written),
        })
      },
    },
    Namespace: {
      groups: CORE,
      isClusterWide: true,
      read: (into, object, written) =>
        into.namespaces.push({
          ...written,
          level: object.at('metadata', 'labels', ENFORCE_LABEL).name(),
        }),
    },
    Node: {
      groups: CORE,
      isClusterWide: true,
      read(into, object, written) {
        const isControlPlane = object
          .at('metadata', 'labels')
          .keys()
          .some((key) => CONTROL_PLANE_LABEL.test(key))
        into.nodes.push({ ...written, isControlPlane })
      },
    },
    PersistentVolume: {
      groups: CORE,
      isClusterWide: true,
      read(into, object, written) {
        const volume = readHostVolume(object, written)
        if (volume) into.hostVolumes.push(volume)
      },
    },
    PersistentVolumeClaim: {
      groups: CORE,
      read: (into, object, written) => into.claims.push({ ...written, ...termsOf(object) }),
    },
  } satisfies Record<string, KindReader>),
)
