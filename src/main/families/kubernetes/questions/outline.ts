// A witness for the routes picture: identities, and the bindings and pods that lie between them.

import type { Cut } from '../../../../shared/api/repair'
import type { Outline } from '../../routing'
import type { Cluster } from '../cluster/cluster'
import { type Fact, partsOf } from '../moves/facts'
import { usesIn } from '../moves/search'
import { switchesFor } from '../rulebook/switches'
import { factsIn, labelOf, type Trace, usedOf } from './witness'

function namesOf(facts: readonly Fact[]): string[] {
  return [...new Set(facts.map(labelOf))]
}

/** `createPod` is "create pod". */
function inWords(command: string): string {
  return command.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
}

export function outlineOf(cluster: Cluster, { start, steps, end }: Trace, commands: readonly string[]): Outline {
  const atEnd = factsIn(end.grounds)
  // What is bound to all of the attacker's identities needs none of them in particular.
  const bound = atEnd.filter((each) => partsOf(each)[0] === 'shared')
  const last = { grounds: bound.length > 0 ? atEnd.filter((each) => partsOf(each)[0] !== 'acting') : atEnd }
  const [ofEnd = [], ...ofSteps] = [
    usesIn(end.grounds).slice(0, 1),
    ...steps.map(({ grounds }) => usesIn(grounds)),
  ].map((uses) =>
    uses.flatMap((use): Cut[] =>
      switchesFor(cluster, use, 0)
        .slice(0, 1)
        .map(({ steps: _, cost: __, ...cut }) => cut),
    ),
  )
  const drawn = steps.map(({ grounds, gains }, at) => {
    const name = commands[at] as string
    return {
      needs: namesOf(factsIn(grounds)),
      gives: usedOf(gains, [...steps.slice(at + 1), last]),
      label: inWords(name),
      cuts: [ofSteps[at]?.[0] ?? { kind: 'command' as const, name }],
    }
  })
  const passed = drawn.flatMap(({ gives }) => gives).filter((id) => id !== start.id && cluster.identities.find(id))
  const cuts = [...drawn.flatMap((step) => step.cuts), ...ofSteps.flat(), ...ofEnd]
  return {
    steps: drawn,
    ending: namesOf(last.grounds),
    closures: [...passed.map((name): Cut => ({ kind: 'type', name })), ...cuts].map((cut) => [cut]),
  }
}
