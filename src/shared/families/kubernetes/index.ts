// Kubernetes RBAC: bindings give roles to service accounts, users and groups, and some permissions lead to others.

import type { Family } from '../family'
import { kubernetesChannels } from './channels'
import { namespacePhrase } from './names'
import { ALTERNATIVES, companionsIn, isRendering } from './repository'

declare module '../family' {
  interface Kinds {
    kubernetes: true
  }
  interface FamilyChannels extends ReturnType<typeof kubernetesChannels> {}
}

declare module '../../api/question' {
  interface Question {
    /** For manifests that name none. */
    namespace?: string
    kubeVersion?: string
    /** Accounts, users and groups that exist, though the manifests may not name them. */
    subjects?: string[]
  }
}

export const kubernetes: Family = {
  kind: 'kubernetes',
  words: {
    name: 'Kubernetes',
    title: 'Kubernetes RBAC',
    one: 'a set of Kubernetes manifests',
    many: 'Kubernetes manifests',
    forms: 'YAML or JSON',
    properties: 'Reading',
    reached: 'subject',
  },
  fileNames: { perhaps: /\.(ya?ml|json)$/i },
  repository: { companionsIn, isRendering },
  takes: ['from', 'only', 'reach', 'access', 'exclude', 'trust', 'cutRules', 'addRules', 'assume'],
  fields: {
    namespace: {
      type: 'name',
      word: 'namespace',
      value: 'name',
      help: 'for manifests that name none (default: default)',
      label: 'Default namespace',
      isSetting: true,
    },
    kubeVersion: {
      type: 'name',
      word: 'kube-version',
      value: 'version',
      help: 'of Kubernetes, such as 1.34 (default: any maintained one)',
      label: 'Kubernetes version',
      isSetting: true,
    },
    subjects: {
      type: 'names',
      word: 'subject',
      value: 'name',
      help: 'an account, user or group that exists, though the manifests do not name it',
      label: 'Taken to exist',
    },
    ...ALTERNATIVES,
  },
  examples: {
    check: [
      'manifests/ --from ci/deployer --reach cluster-admin',
      'cluster.yaml --from user:ann --access list:secrets:kube-system',
      'cluster.yaml --from namespace:team-a --reach namespace:team-b',
    ],
    audit: ['manifests/ --namespace shop --sarif findings.sarif'],
    who: ['cluster.yaml --access create:pods/exec:payments'],
    repair: ['manifests/ --from ci/deployer --reach cluster-admin'],
  },
  source: 'foreign',
  takesTables: false,
  takesSteps: true,
  hasStartState: false,
  channels: kubernetesChannels,
  actors: { noun: 'subject', verb: 'become', tenant: 'namespace', phraseFor: namespacePhrase },
  withoutDefaults: ({ namespace, ...rest }) => ({
    ...rest,
    namespace: namespace === 'default' ? undefined : namespace,
  }),
  qualifiers: ({ namespace, kubeVersion }) => [
    ...(namespace ? [`read into ${namespace}`] : []),
    ...(kubeVersion ? [`on ${kubeVersion}`] : []),
  ],
}
