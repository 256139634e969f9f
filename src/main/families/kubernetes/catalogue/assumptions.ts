import type { Cluster } from '../cluster/cluster'
import { ANONYMOUS, isDefaultGrant } from '../cluster/things'

/** What the built-in steps and the catalogue take for granted about a cluster. */
export function stepAssumptions(cluster: Cluster): string[] {
  const isOpenToAnonymous = !cluster.grantsOf(cluster.users.get(ANONYMOUS)).every(isDefaultGrant)
  return [
    'The default admission plugins are on, and so are the Node authorizer and the NodeRestriction plugin. NodeRestriction is off unless the installer turns it on, and without it a node can become any account.',
    cluster.pods.all.some(({ isDormant }) => isDormant)
      ? 'Each workload has a running pod, unless it is suspended or has no replicas.'
      : 'Each workload has a running pod.',
    ...(isOpenToAnonymous ? ['The API server takes requests without a credential (--exclude sendNoCredential).'] : []),
    'What network traffic, logs and the flaws of applications give away is left out.',
  ]
}
