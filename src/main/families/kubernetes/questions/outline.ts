// A witness for the routes picture: identities, and the bindings and pods that lie between them.

import type { Cut } from '../../../../shared/api/repair'
import type { Fact } from '../../../../shared/model/model'
import type { Outline } from '../../routing'
import type { Cluster } from '../cluster/cluster'
import { switchesFor } from '../rulebook/switches'
import { type Trace, usedOf } from './trace'
import { isIn } from './uses'
import { labelOf } from './wording'

function namesOf(facts: readonly Fact[]): string[] {
  return [...new Set(facts.map(labelOf))]
}

/** `createPod` is "create pod". */
function inWords(command: string): string {
  return command.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
}

export function outlineOf(cluster: Cluster, { start, steps, end }: Trace, commands: readonly string[]): Outline {
  // What is bound to all of the attacker's identities needs none of them in particular.
  const isBound = end.needs.some((fact) => isIn(fact, 'shared', 'sharedWithRules'))
  const last = { needs: end.needs.filter((fact) => !isBound || !isIn(fact, 'Acting')) }
  const [ofEnd = [], ...ofSteps] = [end.uses.slice(0, 1), ...steps.map(({ uses }) => uses)].map((uses) =>
    uses.flatMap((use): Cut[] =>
      switchesFor(cluster, use, 0)
        .slice(0, 1)
        .map(({ steps: _, cost: __, ...cut }) => cut),
    ),
  )
  const drawn = steps.map(({ needs, gains }, at) => {
    const name = commands[at] as string
    return {
      needs: namesOf(needs),
      gives: usedOf(gains, [...steps.slice(at + 1), last]),
      label: inWords(name),
      cuts: [ofSteps[at]?.[0] ?? { kind: 'command' as const, name }],
    }
  })
  const passed = drawn.flatMap(({ gives }) => gives).filter((id) => id !== start.id && cluster.identities.find(id))
  const cuts = [...drawn.flatMap((step) => step.cuts), ...ofSteps.flat(), ...ofEnd]
  return {
    steps: drawn,
    ending: namesOf(last.needs),
    closures: [...passed.map((name): Cut => ({ kind: 'type', name })), ...cuts].map((cut) => [cut]),
  }
}
