import type { Moves } from '../../../shared/api/channels/stepping'
import { InputError } from '../../../shared/api/input-error'
import { enabledInputs } from '../../analysis/enabled'
import type { MoveRequest, Policy, Walked } from '../../families/policy'
import { walk } from './walk'

export function offerMoves(policy: Policy, request: MoveRequest): Moves {
  if (!policy.moves) throw new InputError('This policy is stepped by its commands, and not by the moves of one actor.')
  const { state, leaks } = walk(policy, request)
  const enabled: Walked['enabled'] = (fixed, limit) => enabledInputs(state.model, request.inputs, { fixed, limit })
  return policy.moves({ state, leaks, enabled }, request)
}
