// The steps that a search has found, as the `Way` that `who` and `audit` show.

import type { Aim, Way } from '../../actors'
import type { Identity } from '../cluster/things'
import { fact } from '../moves/facts'
import type { Grounds } from '../moves/foothold'
import { READ, WRITE } from '../moves/move'
import { hostEscape } from '../moves/pods'
import { type Step, usesIn } from '../moves/search'
import { CLUSTER, splitResource } from '../rbac/rules'
import { usedOf } from './witness'

const ESCAPE = 'an escape from a pod to its node'

/** The permission that a way starts from. Many roles may give the same, and are then one finding. */
function causeOf(way: readonly Step[]): string | undefined {
  if (way.some(({ move }) => move === hostEscape)) return ESCAPE
  const [use] = way.flatMap(({ grounds }) => usesIn(grounds))
  if (!use) return undefined
  const { alternatives, verb, resource, held } = use
  const isConnection = /\/(exec|attach|proxy)$/.test(resource)
  const deed = alternatives === READ ? 'read' : alternatives === WRITE ? 'change' : isConnection ? 'use' : verb
  return `permission to ${deed} ${splitResource(resource)[1]} ${held.scope === CLUSTER ? 'anywhere' : `in ${held.scope}`}`
}

/** `grounds` are what the aim needs in the end. */
export function wayOf(steps: readonly Step[], grounds: NonNullable<Grounds>, aim: Aim): Way {
  const victims = steps.filter(({ move }) => move?.needsVictim).length
  return {
    aim,
    steps: steps.length,
    ...(victims > 0 && { victims }),
    route: steps.flatMap(({ gives }, index) => usedOf(gives, [...steps.slice(index + 1), { grounds }]).slice(0, 1)),
    through: causeOf(steps),
  }
}

/** Steps that lead to an identity, and then its own way. None of the steps waits for a victim. */
export function prefixed(steps: readonly Step[], to: Identity, rest: Way): Way {
  const first = wayOf(steps, [fact.acting(to.id)], rest.aim)
  return {
    ...rest,
    steps: first.steps + rest.steps,
    route: [...first.route, ...rest.route],
    through: rest.through === ESCAPE ? ESCAPE : first.through,
  }
}
