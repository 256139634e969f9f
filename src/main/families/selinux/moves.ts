import type { Move, Moves } from '../../../shared/api/channels/stepping'
import { InputError } from '../../../shared/api/input-error'
import { holds } from '../../../shared/model/evaluate'
import { step } from '../../../shared/model/interpreter'
import { findTable } from '../../../shared/model/lookup'
import type { Input } from '../../../shared/model/model'
import type { MoveRequest, Walked } from '../policy'
import { NO_RANGE } from './rules/wording'

/** A process that may ask for its context has a step for each user, role and range of each type. */
const MOST_INPUTS = 50_000

/** The steps of one SELinux process. Processes do not affect each other, so a walk stays with the one that began it. */
export function offerMoves({ state, leaks, enabled }: Walked, request: MoveRequest): Moves {
  const { tables } = findTable(state.model, 'con', 'type').component
  const processes = [...state.members(findTable(state.model, 'Process').component)]
  const process = request.inputs.at(-1)?.args.p ?? request.process ?? processes[0] ?? ''
  if (!processes.includes(process)) throw new InputError(`There is no process ${process}.`)
  const shown = tables.filter(({ field }) => field !== 'carries')
  const label = new Map(shown.map((table) => [table.field as string, state.value(table, [process]) as string]))

  const { inputs, more } = enabled({ p: process, ...(request.type && { type: request.type }) }, MOST_INPUTS)
  const changesOf = ({ args }: Input): string[] =>
    [...label].flatMap(([field, was]) => (field === 'type' || args[field] === was ? [] : `${field} ${args[field]}`))
  const groups = new Map<unknown, Omit<Move, 'isLeak'>>()
  for (const input of inputs) {
    const { type = '', fileType = null } = input.args
    const key = request.type ? input : type
    const known = groups.get(key)
    const move = { input, type, via: fileType, changes: changesOf(input) }
    const plainest = known && known.changes.length <= move.changes.length ? known : move
    groups.set(key, { ...plainest, others: known ? known.others + 1 : 0 })
  }
  const moves = [...groups.values()].flatMap((move): Move[] => {
    const outcome = step(state, move.input)
    return outcome.allowed ? [{ ...move, isLeak: leaks.some(({ formula }) => holds(formula, outcome.state)) }] : []
  })
  moves.sort(
    (a, b) =>
      Number(b.isLeak) - Number(a.isLeak) || a.type.localeCompare(b.type) || a.changes.length - b.changes.length,
  )
  const context = [...label].flatMap(([field, value]) => (field === 'range' && value === NO_RANGE ? [] : value))
  return { processes, process, context: context.join(':'), moves, more }
}
