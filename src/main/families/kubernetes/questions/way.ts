// A route that the engine has found, in the words of `who` and `audit`.
import type { DerivationTrace, DerivedStep } from '../../../../shared/model/derivation'
import { findCommand } from '../../../../shared/model/interpreter'
import { justifyInput } from '../../../../shared/model/justify'
import { supersets, tableOf } from '../../../../shared/model/lookup'
import type { Command, Fact } from '../../../../shared/model/model'
import type { State } from '../../../../shared/model/state'
import type { ExplainedWay } from '../../actors'
import type { Cluster } from '../cluster/cluster'
import { CLUSTER, splitResource } from '../rbac/rules'
import { isIn, type Use, usesIn } from './uses'
import { isBookkeeping, labelOf } from './wording'

export type Cause = Pick<ExplainedWay, 'through' | 'uses'>

const ESCAPE = 'an escape from a pod to its node'

function inWords({ alternatives, verb, resource, held }: Use): string {
  const isConnection = /\/(exec|attach|proxy)$/.test(resource)
  const isWriting = alternatives.includes('update') && alternatives.includes('patch')
  const deed =
    alternatives.includes('list') && alternatives.length > 1
      ? 'read'
      : isWriting
        ? 'change'
        : isConnection
          ? 'use'
          : verb
  return `permission to ${deed} ${splitResource(resource)[1]} ${held.scope === CLUSTER ? 'anywhere' : `in ${held.scope}`}`
}

/** The id of the audit's target that the permission is. */
function targetOf({ verb, resource, held }: Use): string | undefined {
  if (held.scope !== CLUSTER) return undefined
  if (resource === 'secrets') return ['get', 'list', 'watch'].includes(verb) ? 'secrets' : undefined
  return /webhookconfigurations\./.test(resource) ? 'webhooks' : resource === 'nodes/proxy' ? 'nodes' : undefined
}

export function withSupersets(facts: readonly Fact[]): Fact[] {
  return facts.flatMap(({ table, row }) =>
    table.component.shape === 'set'
      ? supersets(table.component).flatMap((set) => (set.dynamic ? { table: tableOf(set), row } : []))
      : { table, row },
  )
}

/** Tells the permission that a route starts from. Many roles may give the same, and are then one finding. */
export function causesIn(cluster: Cluster, nobody: State): (route: DerivationTrace) => Cause {
  // An actor's routes to several targets mostly start with the same step.
  const known = new Map<string, Cause | undefined>()
  const permissionFor = (step: DerivedStep): Cause | undefined => {
    const key = JSON.stringify([step.command, step.args, step.needs.map(({ row }) => row)])
    if (!known.has(key)) {
      const state = nobody.after([], withSupersets(step.needs), [])
      const [use] = usesIn(cluster, justifyInput(findCommand(nobody.model, step.command) as Command, step, state))
      known.set(key, use && { through: inWords(use), uses: targetOf(use) })
    }
    return known.get(key)
  }
  return ({ steps }) => {
    if (steps[0]?.command === 'sendNoCredential') return { through: 'a request without a credential' }
    const first = steps.find(permissionFor)
    const cause = (first && permissionFor(first)) ?? {}
    // A webhook can take a pod's token as well as make it privileged, so to stop the escape would close nothing.
    const escapes = cause.uses !== 'webhooks' && steps.some(({ command }) => command === 'escape')
    return escapes ? { through: ESCAPE } : cause
  }
}

/** What each step gives that is put to use, an identity before all else. */
export function stopsOf({ steps }: DerivationTrace): string[] {
  return steps.flatMap(({ gives }) => {
    const gain =
      gives.find((fact) => isIn(fact, 'Acting', 'Credentialed')) ?? gives.find((fact) => !isBookkeeping(fact))
    return gain ? labelOf(gain) : []
  })
}
