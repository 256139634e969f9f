import { setTimeout } from 'node:timers/promises'
import type { ChannelInput, ChannelName, ChannelOutput } from '../../src/shared/api/channels'
import { isActive } from '../../src/shared/api/records'

/** The services of a running `leakpath serve`, from the address that it printed. */
export function apiAt(url: string) {
  const { origin, searchParams } = new URL(url)
  const headers = { authorization: `Bearer ${searchParams.get('token')}` }

  async function call<Name extends ChannelName>(channel: Name, input: ChannelInput<Name>) {
    const response = await fetch(`${origin}/api/${channel}`, { method: 'POST', headers, body: JSON.stringify(input) })
    const reply = await response.json()
    if (!reply.ok) throw new Error(`${reply.failure.kind}: ${reply.failure.message}`)
    return reply.value as ChannelOutput<Name>
  }

  async function ended(runId: number) {
    for (;;) {
      const run = await call('runs.get', { runId })
      if (!isActive(run)) return run
      await setTimeout(20)
    }
  }

  return { call, ended, get: (path: string) => fetch(new URL(path, origin), { headers }) }
}
