// What an audit of a cluster looks for.

import { CLUSTER_ADMIN, OTHER_NAMESPACE } from '../../../../shared/families/kubernetes/names'
import type { Actor, Aim, Target } from '../../actors'
import { NODES } from '../cluster/things'
import { ADMISSION_RESOURCES } from '../manifests/objects'

function readingSecrets(scope: string): Aim[] {
  return ['list', 'get', 'watch'].map((verb) => ({ access: `${verb}:secrets${scope}` }))
}

export const CROSSINGS = 'namespaces'

/** Whoever gets one of these is in every namespace, with no further step. */
export const COVERING: readonly Target[] = [
  {
    id: CLUSTER_ADMIN,
    phrase: 'do everything in the cluster',
    worth: 'everything',
    aims: [{ reach: CLUSTER_ADMIN }],
    coversParts: true,
  },
  {
    id: 'secrets',
    phrase: 'read every Secret',
    worth: 'high',
    aims: readingSecrets(''),
    implies: ['kube-system'],
    coversParts: true,
  },
]

export function targetsIn(actors: readonly Actor[]): Target[] {
  const writes = (resource: string, scope = ''): Aim[] =>
    ['create', 'update', 'patch'].map((verb) => ({ access: `${verb}:${resource}${scope}` }))
  const residents = actors.map(({ name }) => name).filter((name) => name.startsWith('kube-system/'))
  return [
    ...COVERING,
    {
      id: 'webhooks',
      phrase: 'set up admission webhooks',
      worth: 'high',
      aims: [
        ADMISSION_RESOURCES.MutatingWebhookConfiguration,
        ADMISSION_RESOURCES.ValidatingWebhookConfiguration,
      ].flatMap((resource) => writes(resource)),
    },
    {
      id: 'nodes',
      phrase: 'control a node',
      worth: 'high',
      aims: [{ reach: NODES }, { access: 'get:nodes/proxy' }, { access: 'create:nodes/proxy' }],
    },
    {
      id: 'kube-system',
      phrase: 'read Secrets or run code in kube-system',
      worth: 'high',
      aims: [
        ...readingSecrets(':kube-system'),
        ...['pods', 'pods/exec', 'deployments.apps', 'daemonsets.apps'].map((resource) => ({
          access: `create:${resource}:kube-system`,
        })),
      ],
      heldByDesign: residents,
    },
    { id: CROSSINGS, phrase: 'get into another namespace', worth: 'high', aims: [{ reach: OTHER_NAMESPACE }] },
  ]
}
