// Why a step works, where that is not a permission.
import type { Input } from '../../../../shared/model/model'
import type { Pod } from '../cluster/things'
import { placeOf } from '../manifests/read'
import type { Context, Sentence } from './sentence'

type Circumstance = (...given: Parameters<Sentence>) => string | undefined

function about({ id, span }: Pod, fact: string): string {
  return `${id} ${fact}${span ? ` (${placeOf(span)})` : ''}`
}

const escaping: Sentence = ({ o }, { cluster, held }) => {
  const pod = cluster.pods.find(o)
  if (pod?.opening) return about(pod, pod.opening)
  if (pod?.hasHostVolume) return about(pod, 'has a claim to a path of its node')
  const namespace = pod?.scope ?? o
  if (held('Relaxed', namespace)) return `An earlier step took the Pod Security label off ${namespace}`
  if (!pod && held('HasHostVolume', namespace)) return `A claim in ${namespace} is to a path of a node`
  return `${namespace} has no Pod Security label against privileged pods`
}

const seeing: Circumstance = (_, { uses }) =>
  uses.length === 0
    ? 'An ephemeral container may name any Secret of its namespace, with no permission on it'
    : undefined

const CIRCUMSTANCES = new Map<string, Circumstance>(
  Object.entries({
    escape: escaping,
    readToken: seeing,
    readBootstrapToken: seeing,
    nodeToken({ p }, { cluster }) {
      const pod = cluster.pods.get(p)
      return about(pod, pod.node ? `runs on ${pod.node}` : 'may run on any node')
    },
    labelOwnNode: ({ p }, { cluster }) =>
      about(cluster.pods.get(p), 'asks only for labels that NodeRestriction lets a node set'),
    sendNoCredential: () => 'The API server takes a request without a credential as one of system:anonymous',
    takeMountedToken: ({ p, a }, { cluster }) => about(cluster.pods.get(p), `mounts a token Secret of ${a}`),
  } satisfies Record<string, Circumstance>),
)

export function circumstancesOf({ command, args }: Input, context: Context): string[] {
  const sentence = CIRCUMSTANCES.get(command)?.(args as Parameters<Sentence>[0], context)
  return sentence ? [sentence] : []
}
