// Opens Kubernetes manifests. `manifests/` reads them and `cluster/` puts them together under the rules of `rbac/`;
// `model/` fills in `cluster.acm`, which states what an attacker can do there, and `questions/` words the answers.

import type { FileFamily } from '../family'
import { isManifest } from './detect'
import { listingSlimmer } from './slimming/slimmer'

export const kubernetes: FileFamily = {
  kind: 'kubernetes',
  formats: [
    {
      name: 'a Kubernetes manifest',
      isVerbatim: true,
      matchesText: isManifest,
      outranksTables: true,
      hasBlankParts: true,
      loadSecretFinder: async () => (await import('./manifests/secrets')).findSecrets,
    },
  ],
  slimmerFor: listingSlimmer,
  loadChooser: async () => (await import('./manifests/folder')).chooseManifests,
  samples: () => [
    {
      id: 'shop-cluster',
      name: 'Shop cluster',
      description: 'Kubernetes manifests in which no rule looks alarming. Can the storefront become cluster-admin?',
      path: 'kubernetes/shop.yaml',
      question: { from: 'shop/storefront', reach: 'cluster-admin' },
    },
  ],
  loadReader: async () => (await import('./kubernetes-policy')).reader,
}
