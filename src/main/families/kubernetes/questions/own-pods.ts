// Whoever compromises a workload is inside its pod, and does not only hold its token.

import type { DerivationTrace } from '../../../../shared/model/derivation'
import type { Fact } from '../../../../shared/model/model'
import { inWords } from '../../../../shared/reports/words'
import type { ExplainedWay } from '../../actors'
import { byName, groupBy, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import type { Pod } from '../cluster/things'
import { depthOf, workloadOf } from '../cluster/workloads'
import { isIn } from './uses'

/** The control plane's own pods, and the node agents that kubeadm, kind, EKS, GKE and AKS install. */
const PROVIDED =
  /^(etcd|kube-(apiserver|controller-manager|scheduler|proxy)|cloud-(controller|node)-manager|konnectivity-(agent|server)|kindnet|aws-node|ebs-csi-node|eks-pod-identity-agent|(fluentbit-gke|gke-metadata-server|gke-metrics-agent|netd|anetd|pdcsi-node)|csi-azure(disk|file)-node|azure-(cns|ip-masq-agent|npm))(-|$)/

/** Inside any other pod there is no more to be had than the account's own token. A static pod runs as no account. */
function givesMore({ opening, account, tokens, isDormant, isMirror }: Pod): boolean {
  return !isDormant && !isMirror && (opening !== undefined || tokens.some((token) => token !== account))
}

const byAccount = memoizeWeakly((cluster: Cluster) =>
  groupBy(
    cluster.pods.all.filter(givesMore).sort((a, b) => depthOf(a) - depthOf(b) || byName(a.id, b.id)),
    ({ account }) => account,
  ),
)

/** The pods that someone who starts as this identity is inside, as far as that gives them anything. */
export function ownPodsOf(cluster: Cluster, identity: string): readonly Pod[] {
  return byAccount(cluster).get(identity) ?? []
}

/** The pod that a route starts from: one that it needs to be in, and that none of its steps enters. */
export function startPodOf({ pods }: Cluster, { steps }: DerivationTrace): Pod | undefined {
  const podsIn = (facts: readonly Fact[]): string[] => facts.flatMap((fact) => (isIn(fact, 'Entered') ? fact.row : []))
  const entered = podsIn(steps.flatMap(({ gives }) => gives))
  return pods.find(podsIn(steps.flatMap(({ needs }) => needs)).find((id) => !entered.includes(id)) ?? '')
}

export function isProvided({ scope, name }: Pod): boolean {
  return scope === 'kube-system' && PROVIDED.test(name)
}

function faultOf({ opening }: Pod): string {
  return opening ?? 'mounts another account’s token'
}

/** The cause of a route that starts in this pod. It is by design only if each such pod of the account is. */
export function causeInside(
  cluster: Cluster,
  pod: Pod,
): Pick<ExplainedWay, 'through' | 'cause' | 'advice' | 'expected'> {
  const pods = ownPodsOf(cluster, pod.account).filter(({ opening }) => !opening === !pod.opening)
  const written = pods.filter(({ resource }) => resource !== 'pods')
  const alike = pods.filter((each) => workloadOf(written, each) === each)
  const own = alike.filter((each) => !isProvided(each))
  const [first = alike[0] as Pod, ...others] = own
  // Pods are renamed and replaced, and their account stays.
  const cause = { through: `${first.id}, which ${faultOf(first)}`, cause: `a workload of ${pod.account}` }
  if (own.length === 0)
    return { ...cause, expected: 'it is a workload of the control plane or of the cluster’s provider' }
  const rest = others.length > 0 ? ` Do the same for ${inWords(others.map(({ id }) => id))}.` : ''
  const change = pod.opening
    ? 'Take its privileges and host paths out of its pod template, unless it needs them.'
    : 'Take that Secret out of its pod template.'
  return {
    ...cause,
    advice: `Whoever compromises the workload starts inside it. ${change}${rest}`,
  }
}
