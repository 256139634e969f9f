// Pods, what makes them, and the nodes that they run on.

import {
  AVAILABILITY,
  clusterWide,
  type Effects,
  type Entry,
  harmless,
  NO_CREDENTIAL,
  namespaced,
  notFollowed,
  statusOf,
  step,
  TRAFFIC,
  withStatus,
} from './entry'

const REPLACED = notFollowed('placement', 'replacedPods', 'the pod is replaced, perhaps on a node of the attacker’s')
const MULTIPLIED = notFollowed(
  'placement',
  'besideReplacedPods',
  'new pods of a workload are made, perhaps on a node of the attacker’s',
)
const REDIRECTED = notFollowed(
  'everything',
  'kubelets',
  'whoever also sets the node’s address has the API server send requests, with its own certificate, to any kubelet or to itself',
  'nodeAddress',
)
const DRAINED = notFollowed(
  'placement',
  'nodesOfReplacedPods',
  'the node’s pods may be replaced, perhaps on a node of the attacker’s',
)
const BESIDE_WEBHOOK = notFollowed(
  'everything',
  'webhookNamespaces',
  'a pod there may answer in place of an admission webhook, given the webhook’s key',
)
const LOGS = harmless('What programs write to their logs is left out.')

function workload(names: string, more: Effects = {}): Entry {
  return namespaced(names, {
    read: NO_CREDENTIAL,
    'create,patch,remove': step('createPod'),
    'create,change': BESIDE_WEBHOOK,
    change: step('editWorkload'),
    ...more,
  })
}

function scaleOf(resource: string): Entry {
  return namespaced(`${resource}/scale`, { get: NO_CREDENTIAL, change: [step('wakeWorkload'), REPLACED] })
}

const STATEFUL_SETS = workload('statefulsets.apps StatefulSet sts', {
  'create,change': [step('forgeRevision'), BESIDE_WEBHOOK],
})
const NODES = clusterWide('nodes Node no', {
  read: NO_CREDENTIAL,
  create: harmless('A Node object is no credential. What its address does is counted with nodes/proxy.'),
  'change,remove': [step('drawPod'), DRAINED],
  proxy: harmless('No version from 1.10 on asks for this verb.'),
})

export const WORKLOADS: readonly Entry[] = [
  workload('pods Pod po', { change: [step('editPod', 'drawPod'), REPLACED], remove: [step('drawPod'), REPLACED] }),
  namespaced('pods/exec', { 'get,create': step('exec') }),
  namespaced('pods/attach', { 'get,create': step('attach') }),
  namespaced('pods/ephemeralcontainers', { get: NO_CREDENTIAL, change: step('debug') }),
  namespaced('pods/binding', { create: step('drawPod') }),
  namespaced('bindings Binding', { create: step('drawPod') }),
  namespaced('pods/eviction', { create: [step('drawPod'), REPLACED] }),
  namespaced('pods/status', { get: NO_CREDENTIAL, change: [step('drawPod'), REPLACED, BESIDE_WEBHOOK] }),
  namespaced('pods/resize', { get: NO_CREDENTIAL, change: AVAILABILITY }),
  namespaced('pods/log', { get: LOGS }),
  namespaced('pods/portforward', { 'get,create': TRAFFIC }),
  namespaced('pods/proxy', { 'get,create,change,delete': TRAFFIC }),
  namespaced('podtemplates PodTemplate', { all: harmless('No built-in controller makes pods from one.') }),

  ...withStatus(
    workload('replicationcontrollers ReplicationController rc'),
    workload('deployments.apps Deployment deploy'),
    workload('daemonsets.apps DaemonSet ds'),
    workload('cronjobs.batch CronJob cj'),
    workload('jobs.batch Job', { change: [step('wakeWorkload'), REPLACED] }),
  ),
  workload('replicasets.apps ReplicaSet rs', { remove: MULTIPLIED }),
  // The server keeps the owners that come with a status. A ReplicaSet whose owner is missing is deleted, and made again.
  namespaced('replicasets.apps/status', { get: NO_CREDENTIAL, change: MULTIPLIED }),
  STATEFUL_SETS,
  namespaced('statefulsets.apps/status', { get: NO_CREDENTIAL, change: step('forgeRevision') }),
  ...['replicationcontrollers', 'replicasets.apps', 'deployments.apps', 'statefulsets.apps'].map(scaleOf),
  namespaced('controllerrevisions.apps ControllerRevision', {
    read: NO_CREDENTIAL,
    write: step('forgeRevision'),
    create: [
      notFollowed('everything', 'revisedNamespaces', 'a StatefulSet or DaemonSet may be rolled back to it'),
      notFollowed(
        'everything',
        'whereGranted',
        'it may win a race to be the first revision of a new StatefulSet',
        'statefulSet',
      ),
    ],
  }),
  ...withStatus(
    namespaced('horizontalpodautoscalers.autoscaling HorizontalPodAutoscaler hpa', {
      'read,remove': AVAILABILITY,
      'create,change': MULTIPLIED,
    }),
    namespaced('poddisruptionbudgets.policy PodDisruptionBudget pdb', { all: AVAILABILITY }),
    namespaced('resourcequotas ResourceQuota quota', { all: AVAILABILITY }),
  ),
  namespaced('limitranges LimitRange limits', { all: AVAILABILITY }),
  clusterWide('priorityclasses.scheduling.k8s.io PriorityClass pc', { all: AVAILABILITY }),
  clusterWide('runtimeclasses.node.k8s.io RuntimeClass', {
    'read,remove': AVAILABILITY,
    'create,change': notFollowed('placement', 'usedByPods', 'it chooses the nodes of the pods that name it'),
  }),

  NODES,
  clusterWide('nodes/status', { get: NO_CREDENTIAL, change: [step('drawPod'), DRAINED] }),
  clusterWide('nodes/proxy', {
    'get,create': step('kubelet'),
    'get,create,change,delete': REDIRECTED,
  }),
  // The kubelet asks about these itself.
  clusterWide('nodes/log', { get: LOGS }),
  clusterWide('nodes/checkpoint', { create: harmless('The copy of a container’s memory stays on its node.') }),
  ...['metrics', 'stats', 'spec', 'pods', 'configz', 'healthz'].map((part) =>
    clusterWide(`nodes/${part}`, { 'get,create': NO_CREDENTIAL }),
  ),
  namespaced('pods.metrics.k8s.io PodMetrics', { read: NO_CREDENTIAL }),
  clusterWide('nodes.metrics.k8s.io NodeMetrics', { read: NO_CREDENTIAL }),

  namespaced(
    'podpresets.settings.k8s.io PodPreset',
    {
      'read,remove': NO_CREDENTIAL,
      'create,change': notFollowed('namespace', 'any', 'it adds variables and volumes to new pods, where it is on'),
    },
    20,
  ),
  ...['deployments', 'daemonsets', 'replicasets', 'replicationcontrollers'].flatMap((plural) => {
    const off = { all: harmless('It is switched off from 1.16 on.') }
    const old = namespaced(`${plural}.extensions`, off, 18)
    return [old, statusOf(old), ...['scale', 'rollback'].map((part) => namespaced(`${old.resource}/${part}`, off, 18))]
  }),
  namespaced('deployments.apps/rollback', { create: harmless('It is switched off from 1.16 on.') }, 18),
]
