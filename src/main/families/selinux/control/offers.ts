import type { Move, Moves as Offers } from '../../../../shared/api/channels/stepping'
import { step } from '../../../../shared/model/interpreter'
import { TAKES } from '../../../../shared/reports/steps'
import { distinct } from '../../collections'
import type { MoveRequest, Walked } from '../../policy'
import { nameOf } from '../binary/policy-db'
import type { Context } from '../kernel/context-space'
import type { Goal } from '../questions/goal'
import { listed } from '../rules/wording'
import { Moves } from './moves'
import { type ControlStep, inputOf, readStep, stepOf, switchesOff, takes } from './steps'
import { type Asset, BOOLEANS, type ControlSystem, ENFORCEMENT, startsIn } from './system'
import { routeOf } from './words'

const MOST_OFFERS = 300

/** For stepping by hand: what the attacker can do next with all that it has, one way to each gain, the cheapest. */
export function offerAttacks(system: ControlSystem, goal: Goal, { state }: Walked, request: MoveRequest): Offers {
  const { kernel } = system
  const taken = request.inputs.map((input) => readStep(kernel.contexts, input))
  const isUnlocked = taken.some(({ command }) => command === 'setbool')
  const switcher = taken.find(switchesOff)?.from
  const processes = [...startsIn(system), ...taken.flatMap(({ to }) => to ?? [])]
  const files = taken.flatMap(({ command, file }) => (command === 'plant' && file ? file : []))
  const assets = (isSet: boolean): Asset[] => [
    ...processes.map((context) => system.asset('process', context, isSet)),
    ...files.map((context) => system.asset('file', context, isSet)),
  ]
  const held = [
    ...(switcher ? [ENFORCEMENT] : []),
    ...(isUnlocked ? [BOOLEANS, ...assets(true)] : []),
    ...assets(false),
  ]
  const known = new Set(held)
  const lister = new Moves(system)
  const found = new Map<string, [ControlStep, isLeak: boolean]>()
  for (const price of ['cheap', 'middling', 'dear'] as const) {
    for (const from of held) {
      for (const move of lister.from(from, price, (asset) => !known.has(asset))) {
        const using = (move.needs ?? []).flatMap((need) => held.find(need) ?? [])
        const isOpen = using.length === (move.needs?.length ?? 0) && !known.has(move.gives)
        const next = isOpen ? stepOf({ from, move, using }, switcher) : undefined
        const gain = next?.to ?? next?.file
        if (!next || (request.type && (!gain || nameOf(kernel.db.types, gain.type) !== request.type))) continue
        // Asked about one type, each of its contexts is a gain of its own.
        const key = `${routeOf(kernel, [next]).at(-1)} ${request.type && gain ? kernel.contexts.print(gain) : ''}`
        if (!found.has(key)) found.set(key, [next, system.fulfils(move.gives, goal)])
      }
    }
  }
  const rank = ([{ command }, isLeak]: [ControlStep, boolean]): number => (isLeak ? 0 : command === 'plant' ? 2 : 1)
  const moves = [...found.values()]
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST_OFFERS)
    .map(([next, isLeak]) => moveOf(system, next, isLeak, request.type !== undefined))
    .filter(({ input }) => step(state, input).allowed)
  const context = listed(distinct(processes.map(({ type }) => nameOf(kernel.db.types, type))), 'or')
  return { processes: [], process: '', context, moves, more: found.size > MOST_OFFERS }
}

function moveOf({ kernel }: ControlSystem, next: ControlStep, isLeak: boolean, isDetailed: boolean): Move {
  const { command, from, victim, file, to } = next
  const name = ({ type }: { type: number }): string => nameOf(kernel.db.types, type)
  const via = to && file ? name(file) : null
  const actor = from ?? victim
  return {
    input: inputOf(kernel.contexts, next),
    from: actor && name(actor),
    type: routeOf(kernel, [next]).at(-1) as string,
    via,
    how: `${command}${via ? ` via ${via}` : ''}, which takes ${TAKES[takes(next)]}`,
    changes: isDetailed && (to ?? file) ? [kernel.contexts.print((to ?? file) as Context)] : [],
    isLeak,
    others: 0,
  }
}
