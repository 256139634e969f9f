// Opens Kubernetes manifests. `manifests/` reads them and `cluster/` puts them together under the rules of `rbac/`;
// `model/` fills in `cluster.acm`, which states what an attacker can do there, and `questions/` words the answers.

import type { FileFamily } from '../family'
import { claimsFolder, isManifest, LAYOUT_HEADING } from './detect'
import { listingSlimmer } from './slimming/slimmer'

export const kubernetes: FileFamily = {
  kind: 'kubernetes',
  formats: [
    {
      name: 'the layout of a Kubernetes repository',
      isVerbatim: true,
      matchesText: (text) => text.startsWith(LAYOUT_HEADING),
      outranksTables: true,
      hasBlankParts: true,
    },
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
  claimsFolder,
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
  loadReader: async () => (await import('./repository/reader')).reader,
}
