import type { Bridge } from '../../shared/api/bridge'
import type { ChannelInput, ChannelName, ChannelOutput } from '../../shared/api/channels'
import { InputError } from '../../shared/api/input-error'
import { createHttpBridge } from './http-bridge'

declare global {
  interface Window {
    /** Put there by Electron's preload. */
    leakpath?: Bridge
  }
}

export const bridge: Bridge = window.leakpath ?? createHttpBridge()

export async function call<Name extends ChannelName>(
  channel: Name,
  input: ChannelInput<Name>,
): Promise<ChannelOutput<Name>> {
  const reply = await bridge.call(channel, input)
  if (reply.ok) return reply.value as ChannelOutput<Name>
  const { kind, message } = reply.failure
  throw kind === 'input' ? new InputError(message) : new Error(message)
}
