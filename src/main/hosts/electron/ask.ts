import type { Bridge } from '../../../shared/api/bridge'
import type { ChannelInput, ChannelName, ChannelOutput } from '../../../shared/api/channels'
import { fromFailure } from '../../workbench/failure'

/** Calls a service as the page would, for the menus. */
export async function ask<Name extends ChannelName>(
  bridge: Bridge,
  channel: Name,
  input: ChannelInput<Name>,
): Promise<ChannelOutput<Name>> {
  const reply = await bridge.call(channel, input)
  if (!reply.ok) throw fromFailure(reply.failure)
  return reply.value as ChannelOutput<Name>
}
