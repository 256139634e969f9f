// A listing has a workload beside its ReplicaSets, Jobs and pods, and to change the one is to change them all.

import { InputError } from '../../../../shared/api/input-error'
import { didYouMean } from '../../../../shared/language/suggest'
import type { PrivilegesEdit } from './edits'
import type { Pod } from './things'

const MADE_BY_OTHERS = ['replicasets.apps', 'jobs.batch', 'pods']

/** The higher, the further it is from what its author wrote. */
export function depthOf({ resource }: Pod): number {
  return MADE_BY_OTHERS.indexOf(resource)
}

/** Whether the first is the second, or was made from it. */
export function belongsTo(pod: Pod, workload: Pod): boolean {
  if (pod.id === workload.id) return true
  return (
    depthOf(pod) > depthOf(workload) && pod.account === workload.account && pod.name.startsWith(`${workload.name}-`)
  )
}

/** What the pod was made from, among these, or else itself. */
export function workloadOf(pods: readonly Pod[], pod: Pod): Pod {
  const owners = pods.filter((each) => belongsTo(pod, each))
  return owners.sort((a, b) => depthOf(a) - depthOf(b) || b.name.length - a.name.length)[0] ?? pod
}

/** Those from which the cut takes an opening. */
export function podsCutBy(pods: readonly Pod[], { owner }: PrivilegesEdit): Pod[] {
  const workload = pods.find(({ id }) => id === owner)
  return workload ? pods.filter((pod) => pod.opening && belongsTo(pod, workload)) : []
}

export function withoutPrivileges(pods: readonly Pod[], cuts: readonly PrivilegesEdit[]): readonly Pod[] {
  const closed = new Set(
    cuts.flatMap((cut) => {
      const own = podsCutBy(pods, cut)
      if (own.length > 0) return own
      const hint = didYouMean(
        cut.owner,
        pods.flatMap(({ id, opening }) => (opening ? id : [])),
      )
      throw new InputError(
        `"${cut.text}" takes nothing out: no such workload can reach its node${hint ? `; ${hint}` : '.'}`,
      )
    }),
  )
  return pods.map((pod) => (closed.has(pod) ? { ...pod, opening: undefined } : pod))
}
