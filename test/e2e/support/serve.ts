import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { onTestFinished } from 'vitest'
import { LEAKPATH } from '../../support/cli'

/** Runs the built command, which must print the workbench's address. It is stopped when the test ends. */
export async function serve(args: string[], env: NodeJS.ProcessEnv = {}, command = [process.execPath, LEAKPATH]) {
  const child = spawn(command[0], [...command.slice(1), ...args], { env: { ...process.env, ...env } })
  const closed = once(child, 'close')
  let errors = ''
  child.stderr.on('data', (chunk) => (errors += chunk))
  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal)
    const [code] = await closed
    return { code, errors }
  }
  onTestFinished(async () => void (await stop('SIGKILL')))
  for await (const url of createInterface(child.stdout)) return { url, stop }
  await closed
  throw new Error(`The workbench did not start: ${errors}`)
}
