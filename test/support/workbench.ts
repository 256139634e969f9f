import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { Workbench, type WorkbenchOptions } from '../../src/main/workbench/workbench'
import type { WorkbenchEvent } from '../../src/shared/api/bridge'
import type { ChannelInput, ChannelName, ChannelOutput } from '../../src/shared/api/channels'
import { DEFAULT_OPTIONS, type Question, type RunOptions } from '../../src/shared/api/question'
import { isActive } from '../../src/shared/api/records'
import { ROOT } from './needs'
import { testPath } from './test-folder'

export const PATIENTLY = { timeout: 60_000, interval: 20 }

export function samplePath(name: string) {
  return join(ROOT, 'resources/samples', name)
}

export function upload(name: string, content: string | Uint8Array = readFileSync(samplePath(name))) {
  return { name, base64: Buffer.from(content).toString('base64') }
}

/** The services on a fresh database, without a host. They use the built worker. */
export function startWorkbench({ db = testPath(), ...options }: WorkbenchOptions = {}) {
  const workbench = new Workbench({ db, ...options })
  onTestFinished(() => workbench.close())
  const events: WorkbenchEvent[] = []
  workbench.subscribe((event) => events.push(event))

  async function call<Name extends ChannelName>(channel: Name, input: ChannelInput<Name>) {
    const reply = await workbench.call(channel, input)
    if (!reply.ok) throw new Error(`${reply.failure.kind}: ${reply.failure.message}`)
    return reply.value as ChannelOutput<Name>
  }

  async function open(...files: ReturnType<typeof upload>[]) {
    const { revision } = await call('projects.import', { files })
    return revision as NonNullable<typeof revision>
  }

  function start(revisionId: number, question: Question, options: Partial<RunOptions> = {}) {
    return call('runs.start', { revisionId, question, options: { ...DEFAULT_OPTIONS, ...options } })
  }

  async function ended(runId: number) {
    await expect.poll(async () => isActive(await call('runs.get', { runId })), PATIENTLY).toBe(false)
    return call('runs.get', { runId })
  }

  const ask = async (...args: Parameters<typeof start>) => ended((await start(...args)).id)
  return { workbench, db, events, call, open, start, ended, ask }
}
