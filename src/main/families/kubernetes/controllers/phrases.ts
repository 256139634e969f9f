import { pluralOf } from './controller'
import type { Installation } from './installations'
import type { Site } from './site'

const KINDS = new Map(
  `Kustomization HelmRelease GitRepository OCIRepository HelmRepository HelmChart Bucket ExternalArtifact Provider
  ImageRepository ConfigMap Secret Application ApplicationSet AppProject DeploymentConfig Build BuildConfig Workflow
  CronWorkflow WorkflowTemplate ClusterWorkflowTemplate TaskRun PipelineRun Task ClusterTask Pipeline StepAction
  EventListener Trigger TriggerTemplate Prometheus PrometheusAgent Alertmanager ThanosRuler ServiceMonitor PodMonitor Probe
  ScrapeConfig AlertmanagerConfig VirtualMachine VirtualMachineInstance VirtualMachineInstanceReplicaSet VirtualMachinePool
  Issuer ClusterIssuer Challenge Order SecretStore ClusterSecretStore ExternalSecret ClusterExternalSecret PushSecret
  ClusterPushSecret VaultDynamicSecret ClusterGenerator Policy ClusterPolicy CleanupPolicy ClusterCleanupPolicy
  MutatingPolicy GeneratingPolicy ValidatingPolicy ImageValidatingPolicy DeletingPolicy GlobalContextEntry
  NamespacedMutatingPolicy NamespacedGeneratingPolicy NamespacedValidatingPolicy NamespacedImageValidatingPolicy
  NamespacedDeletingPolicy`
    .split(/\s+/)
    .map((kind) => [pluralOf(kind), kind]),
)

/** `issuers.cert-manager.io` is "an Issuer". */
export function anObjectOf(resource: string): string {
  const kind = KINDS.get(resource.replace(/[./].*/, ''))
  return kind ? `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}` : `one of ${resource}`
}

export const UNSEEN_SETTINGS = ' Its workload is not in the input, so it is taken to have no setting that limits it.'

/** As it follows "in". */
export function whereIn(watched: readonly string[], all: readonly string[]): string {
  if (watched.length === all.length) return 'any namespace'
  return watched.length > 3 ? `${watched.length} namespaces` : watched.join(', ') || 'no namespace'
}

export function runsPods(
  title: string,
  { account, settings }: Installation,
  watched: readonly string[],
  site: Site,
): string {
  const unbound = site.isBound(account) ? '' : ' No binding names it, so it is taken to have the rights that it needs.'
  return `${title} runs as ${account}, and makes pods on request in ${whereIn(watched, site.namespaces)}.${settings.isSeen ? '' : UNSEEN_SETTINGS}${unbound}`
}
