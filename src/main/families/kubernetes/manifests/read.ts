import { positionOf, type Source, type Span } from '../../../../shared/language/span'
import { type FoundObject, objectsIn } from './documents'
import type { Field } from './field'
import { ADMISSION_RESOURCES, ENFORCE_LABEL, type Manifests, noManifests, POD_RESOURCES, type Written } from './objects'
import { readPod } from './read-pod'
import { readBinding, readRole, type Warn } from './read-rbac'
import { unreadIn } from './unread'

interface KindReader {
  /** The API groups that have had the kind. A custom resource may share its name. */
  readonly groups: readonly string[]
  readonly isClusterWide?: boolean
  read(into: Manifests, object: Field, written: Written, warn: Warn): void
}

const MOST_WARNINGS = 20
const RBAC = ['rbac.authorization.k8s.io']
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
  read: (into, _, written) => into.webhooks.push(written),
}

const READERS = new Map<string, KindReader>(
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
        into.secrets.push({ ...written, account: isToken ? account.name() : undefined })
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
        if (!object.at('spec', 'hostPath').isGiven) return
        const ref = object.at('spec', 'claimRef')
        const claim = ref.isGiven ? { namespace: ref.at('namespace').name(), name: ref.at('name').name() } : undefined
        into.hostVolumes.push({ ...written, claim })
      },
    },
  } satisfies Record<string, KindReader>),
)

export function placeOf(span: Span): string {
  return `${span.source.name}:${positionOf(span).line}`
}

function identify(object: Field, kind: string, { isClusterWide }: KindReader): Written {
  const metadata = object.at('metadata')
  const stem = metadata.at('generateName').name()
  const updates = metadata.at('annotations', 'rbac.authorization.kubernetes.io/autoupdate').text()
  return {
    kind,
    name:
      metadata.at('name').name() ?? (stem ? `${stem}(generated)` : metadata.at('name').requiredName(`this ${kind}`)),
    namespace: isClusterWide ? undefined : metadata.at('namespace').name(),
    span: object.span,
    isLive: metadata.at('uid').isGiven || metadata.at('resourceVersion').isGiven,
    isBuiltIn: metadata.at('labels', 'kubernetes.io/bootstrapping').text() === 'rbac-defaults' && updates !== 'false',
  }
}

/** Passing over what may be a role or a binding could make a cluster look safe. */
function refuseMisspelt({ object, kind, group }: FoundObject): void {
  const looksLikeRbac = object.node?.kind === 'mapping' && (object.at('roleRef').isGiven || RBAC.includes(group ?? ''))
  const meant = [...READERS.keys()].find((known) => known.toLowerCase() === kind?.toLowerCase())
  if (kind === undefined && looksLikeRbac) throw object.fault('this object has no kind.')
  if (RBAC.includes(group ?? '') && !kind?.endsWith('List'))
    throw object.at('kind').fault(`${group} has no kind ${kind}.${meant ? ` Did you mean ${meant}?` : ''}`)
  // OpenShift turns these into objects of RBAC, from fields of its own.
  if (group === 'authorization.openshift.io' && meant)
    throw object.fault(`this ${kind} is in OpenShift's older form. Give it as one of ${RBAC[0]}.`)
  if (group === '' && meant) throw object.fault(`apiVersion and kind do not fit a ${meant}.`)
}

/** Secret values are not read at all. */
export function readManifests(sources: readonly Source[]): Manifests {
  const manifests = noManifests()
  const { warnings, passedOver } = manifests
  let unsaid = 0
  const warn: Warn = (field, message) => {
    if (warnings.length < MOST_WARNINGS) warnings.push(`${placeOf(field.span)}: ${message}`)
    else unsaid++
  }
  for (const source of sources) {
    for (const found of objectsIn(source)) {
      const { object, kind, group } = found
      const reader = READERS.get(kind ?? '')
      if (kind && reader && (group === undefined || reader.groups.includes(group))) {
        reader.read(manifests, object, identify(object, kind, reader), warn)
        continue
      }
      refuseMisspelt(found)
      if (kind === 'Kustomization' && !group?.includes('fluxcd')) {
        warn(
          object,
          'this kustomization is not applied, and may change names, namespaces and rules. Run: kubectl kustomize FOLDER | leakpath audit -',
        )
      } else if (reader?.groups === RBAC && (object.at('roleRef').isGiven || object.at('rules').isGiven)) {
        warn(object, `this ${kind} is of ${group}, not of ${RBAC[0]}, and is passed over.`)
      } else if (kind && object.node) {
        const unread = unreadIn(object.node, kind)
        if (unread) warn(object, `this ${kind} ${unread}`)
      }
      const label = kind ?? 'no kind'
      passedOver.set(label, (passedOver.get(label) ?? 0) + 1)
    }
  }
  if (unsaid > 0) warnings.push(`There are ${unsaid} more such warnings.`)
  return manifests
}
