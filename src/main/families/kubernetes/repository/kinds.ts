import { POD_RESOURCES } from '../manifests/objects'
import { type Dict, kindOf } from './values'

export const RBAC_KIND = /^(Cluster)?Role(Binding)?$/

/** The built-in kinds that have no namespace. kustomize takes every other kind to have one. */
const CLUSTER_WIDE =
  /^(Namespace|Node|PersistentVolume|ComponentStatus|ClusterRole(Binding)?|CustomResourceDefinition|APIService|(Mutating|Validating)WebhookConfiguration|(Storage|Priority|Runtime|Ingress)Class|CSI(Driver|Node)|VolumeAttachment|CertificateSigningRequest|PodSecurityPolicy|FlowSchema|PriorityLevelConfiguration|ValidatingAdmissionPolicy(Binding)?)$/

export function isClusterWide(object: Dict): boolean {
  return CLUSTER_WIDE.test(kindOf(object))
}

export function isGrantOrWorkload(kind: string): boolean {
  return RBAC_KIND.test(kind) || Object.hasOwn(POD_RESOURCES, kind) || kind === 'ClusterServiceVersion'
}

/** Where a workload has its pod's spec. */
export function podSpecPath(kind: string): string[] | undefined {
  if (!Object.hasOwn(POD_RESOURCES, kind)) return undefined
  return kind === 'Pod'
    ? ['spec']
    : [...(kind === 'CronJob' ? ['spec', 'jobTemplate'] : []), 'spec', 'template', 'spec']
}

/** Kinds that are known to grant nothing and to run nothing, for where only the kind can be seen. */
export const IDLE_KIND =
  /^(Service|Endpoints|EndpointSlice|ConfigMap|Secret|Ingress|IngressClass|Gateway|\w*Route|NetworkPolicy|HorizontalPodAutoscaler|PodDisruptionBudget|PersistentVolumeClaim|StorageClass|PriorityClass|ResourceQuota|LimitRange|ServiceMonitor|PodMonitor|PrometheusRule|Certificate|Issuer|CustomResourceDefinition)$/
