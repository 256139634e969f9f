// This folder reads manifests into the objects below, each as it was written. `cluster/` puts them together.

import type { Gap } from '../../../../shared/api/gaps'
import type { Span } from '../../../../shared/language/span'
import { type ControllerObjects, noControllerObjects } from '../controllers/objects'
import type { Rule } from '../rbac/rules'

export interface Written {
  readonly kind: string
  readonly name: string
  /** Absent where it is left to `--namespace`, and for an object of the whole cluster. */
  readonly namespace?: string
  readonly span?: Span
  /** It has a uid or a resource version, so it was listed by a server. */
  readonly isLive?: boolean
  /** One of the defaults, which the server puts back when it starts. */
  readonly isBuiltIn?: boolean
}

export type Labels = ReadonlyMap<string, string>

export interface Requirement {
  readonly key: string
  readonly operator: 'In' | 'NotIn' | 'Exists' | 'DoesNotExist'
  readonly values: readonly string[]
}

export interface WrittenRole extends Written {
  readonly rules: readonly Rule[]
  readonly labels: Labels
  /** For a ClusterRole that aggregates: it takes in each one that meets all the requirements of some selector. */
  readonly selectors?: readonly (readonly Requirement[])[]
}

export interface WrittenSubject {
  readonly kind: 'ServiceAccount' | 'User' | 'Group'
  readonly name: string
  readonly namespace?: string
  readonly span?: Span
}

export interface WrittenBinding extends Written {
  readonly roleKind: 'Role' | 'ClusterRole'
  readonly roleName: string
  readonly subjects: readonly WrittenSubject[]
  readonly labels?: Labels
}

export interface WrittenAccount extends Written {
  readonly mountsToken?: boolean
  readonly secrets: readonly string[]
}

/** What a claim asks for. */
export interface ClaimTerms {
  readonly volume?: string
  readonly storageClass?: string
}

export interface PodClaim {
  readonly name: string
  /** For a claim that is made from a template. */
  readonly terms?: ClaimTerms
  readonly use: 'none' | 'read' | 'write'
}

/** A PersistentVolume that is a path on a node. */
export interface HostVolume extends Written {
  readonly path: string
  readonly storageClass: string
  readonly claim?: { readonly namespace?: string; readonly name?: string }
}

/** Whom a bootstrap token logs in as. Without `groups`, its further groups are not known. */
export interface Joining {
  readonly user: string
  readonly groups?: readonly string[]
}

export interface WrittenAdmission extends Written {
  /** Those behind its webhooks that see credentials, or can change what runs. */
  readonly services: readonly { readonly namespace?: string; readonly name: string }[]
  /** What a mutating policy's binding hands to the policy. Without a name, a selector chooses it. */
  readonly parameters?: { readonly namespace?: string; readonly name?: string }
}

/** A Pod, or a workload with its template. */
export interface WrittenPod extends Written {
  readonly account: string
  readonly mountsToken?: boolean
  /** It asks for a token by a projected volume, whatever `mountsToken` says. */
  readonly projectsToken: boolean
  readonly secrets: readonly string[]
  readonly configMaps: readonly string[]
  /** The Secrets and ConfigMaps that it can start without. */
  readonly optional: readonly string[]
  readonly claims: readonly PodClaim[]
  readonly runtimeClass?: string
  /** What controls it. */
  readonly owner?: { readonly kind: string; readonly name: string }
  /** What it asks of a node: nothing, labels that a node may give itself, or more. */
  readonly needsOfNode: 'nothing' | 'ownLabels' | 'more'
  /** It only shows a pod that its node runs from a file. */
  readonly isMirror: boolean
  /** It has no replicas, or is suspended. */
  readonly isDormant: boolean
  readonly node?: string
  readonly hasStdin: boolean
  /** What lets it out of its container: "is privileged". */
  readonly opening?: string
  /** Why the baseline level of Pod Security would refuse it: "uses its node's network". */
  readonly beyondBaseline?: string
  readonly hasEnded: boolean
}

/** What is known of the pods of a resource that is not understood. */
export interface UnseenPods {
  readonly gap: Gap
  /** Of the resource. */
  readonly name: string
  /** Its own first, which is absent where that is left to `--namespace`. */
  readonly namespaces: readonly (string | undefined)[]
  readonly accounts: readonly string[]
}

export interface Manifests {
  readonly roles: WrittenRole[]
  readonly bindings: WrittenBinding[]
  readonly accounts: WrittenAccount[]
  readonly pods: WrittenPod[]
  /** `account` is given for an account's token, and `joining` for a bootstrap token. */
  readonly secrets: (Written & { readonly account?: string; readonly joining?: Joining })[]
  readonly namespaces: (Written & { readonly level?: string })[]
  readonly nodes: (Written & { readonly isControlPlane: boolean })[]
  readonly webhooks: WrittenAdmission[]
  readonly hostVolumes: HostVolume[]
  readonly claims: (Written & ClaimTerms)[]
  /** How many there were of each kind that has no bearing. */
  readonly passedOver: Map<string, number>
  readonly warnings: string[]
  /** What was not read, and may hold a grant or a workload. */
  readonly gaps: Gap[]
  /** These can only add pods, so they count only for those who could use one. */
  readonly unseenPods: UnseenPods[]
  readonly controllers: ControllerObjects
}

export function noManifests(): Manifests {
  return {
    roles: [],
    bindings: [],
    accounts: [],
    pods: [],
    secrets: [],
    namespaces: [],
    nodes: [],
    webhooks: [],
    hostVolumes: [],
    claims: [],
    passedOver: new Map(),
    warnings: [],
    gaps: [],
    unseenPods: [],
    controllers: noControllerObjects(),
  }
}

export const ENFORCE_LABEL = 'pod-security.kubernetes.io/enforce'
/** The mildest level of Pod Security that forbids privileged pods. */
export const BASELINE = 'baseline'

export function forbidsPrivilege({ level }: Manifests['namespaces'][number]): boolean {
  return level === BASELINE || level === 'restricted'
}

/** The resource of each kind that runs pods. */
export const POD_RESOURCES: Readonly<Record<string, string>> = {
  Pod: 'pods',
  Deployment: 'deployments.apps',
  ReplicaSet: 'replicasets.apps',
  StatefulSet: 'statefulsets.apps',
  DaemonSet: 'daemonsets.apps',
  ReplicationController: 'replicationcontrollers',
  CronJob: 'cronjobs.batch',
  Job: 'jobs.batch',
}

/** The kinds that take part in admission, with their resources. */
export const ADMISSION_RESOURCES = {
  MutatingWebhookConfiguration: 'mutatingwebhookconfigurations.admissionregistration.k8s.io',
  ValidatingWebhookConfiguration: 'validatingwebhookconfigurations.admissionregistration.k8s.io',
  MutatingAdmissionPolicy: 'mutatingadmissionpolicies.admissionregistration.k8s.io',
  MutatingAdmissionPolicyBinding: 'mutatingadmissionpolicybindings.admissionregistration.k8s.io',
  ValidatingAdmissionPolicy: 'validatingadmissionpolicies.admissionregistration.k8s.io',
  ValidatingAdmissionPolicyBinding: 'validatingadmissionpolicybindings.admissionregistration.k8s.io',
} as const
