import type { Move, Moves } from '../../../../shared/api/channels/stepping'
import { costOfStep } from '../../../../shared/model/costs'
import { holds } from '../../../../shared/model/evaluate'
import { step } from '../../../../shared/model/interpreter'
import { findTable } from '../../../../shared/model/lookup'
import { TAKES } from '../../../../shared/reports/steps'
import { distinct } from '../../collections'
import type { MoveRequest, Walked } from '../../policy'
import type { Context } from '../kernel/context-space'
import { typeName } from '../kernel/step-words'
import { listed } from '../rules/wording'
import { type ControlStep, gainsOf, readStep } from './steps'
import type { ControlSystem } from './system'
import { routeOf } from './words'

const MOST_INPUTS = 50_000
const MOST_OFFERS = 300
const CHEAPEST_FIRST = ['nothing', 'victim', 'exploit']

/** For stepping by hand: what the attacker can do next with all that it has, one step for each gain, the cheapest. */
export function offerAttacks(system: ControlSystem, { state, leaks, enabled }: Walked, { type }: MoveRequest): Moves {
  const { kernel, names } = system
  const { inputs, more } = enabled({}, MOST_INPUTS)
  // Asked about one type, each of its contexts is a gain of its own, with ranges that the model does not list.
  const contexts = type === undefined ? [] : kernel.running(kernel.db.types.byName.get(type)?.value ?? 0)
  const further = contexts.flatMap((to) =>
    enabled({ to: names.of(to) }, MOST_INPUTS).inputs.filter(({ args }) => args.to !== undefined),
  )
  const found = new Map<string, Move & { readonly next: ControlStep }>()
  for (const input of [...inputs, ...further]) {
    const outcome = step(state, input)
    const changes = outcome.allowed ? outcome.changes().filter(({ component }) => component !== 'exploitsLeft') : []
    if (!outcome.allowed || changes.length === 0) continue
    const next = readStep(system, input, costOfStep(state, input), gainsOf({ changes }))
    const gain = next.to ?? next.plants
    if (type !== undefined && (!gain || typeName(kernel, gain) !== type)) continue
    const key = `${routeOf(kernel, [next]).at(-1)} ${type && gain ? kernel.contexts.print(gain) : ''}`
    const known = found.get(key)
    if (known && CHEAPEST_FIRST.indexOf(known.next.takes) <= CHEAPEST_FIRST.indexOf(next.takes)) {
      if (known.next.takes !== next.takes || !next.to?.carries || known.next.to?.carries) continue
    }
    const isLeak = leaks.some(({ formula }) => holds(formula, outcome.state))
    found.set(key, { ...moveOf(system, next, type !== undefined), isLeak, next })
  }
  const rank = ({ next, isLeak }: { next: ControlStep; isLeak: boolean }): number =>
    (isLeak ? 0 : next.plants ? 2 : 1) * CHEAPEST_FIRST.length + CHEAPEST_FIRST.indexOf(next.takes)
  const moves = [...found.values()]
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST_OFFERS)
    .map(({ next, ...move }) => move)
  const controlled = state.rows(findTable(state.model, 'controlled')).map(([name]) => names.read(name) as Context)
  const context = listed(distinct(controlled.map((each) => typeName(kernel, each))), 'or')
  return { processes: [], process: '', context, moves, more: more || found.size > MOST_OFFERS }
}

function moveOf({ kernel }: ControlSystem, next: ControlStep, isDetailed: boolean): Omit<Move, 'isLeak'> {
  const { command, args, takes, from, victim, file, to, plants } = next
  const via = to && file ? typeName(kernel, file) : null
  const [actor, gain] = [from ?? victim, to ?? plants]
  return {
    input: { command, args },
    from: actor && typeName(kernel, actor),
    type: routeOf(kernel, [next]).at(-1) as string,
    via,
    how: `${command}${via ? ` via ${via}` : ''}, which takes ${TAKES[takes]}`,
    changes: isDetailed && gain ? [kernel.contexts.print(gain)] : [],
    others: 0,
  }
}
