import type { Offer, Position } from '../../../shared/api/channels/stepping'
import { InputError } from '../../../shared/api/input-error'
import { printName } from '../../../shared/language/print'
import { findCommand, step } from '../../../shared/model/interpreter'
import type { Command, Input, NamedFormula } from '../../../shared/model/model'
import type { State } from '../../../shared/model/state'
import { enabledInputs, gainfulInputs } from '../../analysis/enabled'
import type { Policy } from '../../families/policy'
import { walk } from './walk'

const MOST_OFFERED = 100

export function offerSteps(
  policy: Policy,
  request: Position & { command?: string; fixed: Record<string, string> },
): Offer {
  const { state, leaks } = walk(policy, request)
  const { model } = state
  const command = request.command === undefined ? undefined : findCommand(model, request.command)
  if (request.command !== undefined && !command) throw new InputError(`There is no command ${request.command}.`)
  const parameters = (command?.parameters ?? [])
    .filter(({ isNew }) => !isNew)
    .map(({ name, set }) => ({ name, members: [...state.members(set)] }))
  const options = { command: request.command, fixed: request.fixed, limit: MOST_OFFERED }
  const { inputs, more } = policy.onlyGrows
    ? gainfulInputs(state, leaks[0] as NamedFormula, options)
    : enabledInputs(model, request.inputs, options)
  const tried = command && inputs.length === 0 ? example(command, request.fixed, state) : undefined
  if (typeof tried === 'string') return { enabled: [], more, parameters, refused: { reason: tried } }
  const offer: Offer = { enabled: [], more, parameters }
  for (const input of tried ? [tried] : inputs) {
    const outcome = step(state, input)
    if (outcome.allowed) offer.enabled.push({ ...input, changes: outcome.changes() })
    else offer.refused ??= { input, reason: outcome.reason() }
  }
  return offer
}

/** An input with the first member of its set for each argument that is left open, or why there is none. */
function example(command: Command, fixed: Record<string, string>, state: State): Input | string {
  const args = new Map<string, string>()
  for (const { name, set, isNew } of command.parameters) {
    let value = Object.hasOwn(fixed, name) ? fixed[name] : state.members(set)[0]
    for (let count = 1; isNew && (count === 1 || state.isUsed(value as string)); count++) value = `${name}_${count}`
    if (value === undefined) return `${printName(set.name)} has no members`
    args.set(name, value)
  }
  return { command: command.name, args: Object.fromEntries(args) }
}
