import { createRequire } from 'node:module'
import { constants } from 'node:os'
import { getHeapStatistics } from 'node:v8'
import { heapLimitMb, MEGABYTE, roomMb } from '../../../operations/memory'

/** The engine stops at this share of the heap's limit. */
const USABLE_HEAP = 0.8
const FLAG = '--max-old-space-size='

/** Node fixes the size of its heap at its start. For a budget beyond that, the command runs in a new process, and this one exits as it does. */
export async function rerunIfHeapIsSmall(budgetMb: number): Promise<void> {
  const wanted = Math.min(budgetMb, roomMb())
  const isSet = process.execArgv.some((flag) => flag.startsWith(FLAG))
  if (isSet || wanted <= (getHeapStatistics().heap_size_limit / MEGABYTE) * USABLE_HEAP) return
  const { spawn }: typeof import('node:child_process') = createRequire(__filename)('node:child_process')
  const args = [...process.execArgv, `${FLAG}${heapLimitMb(wanted)}`, ...process.argv.slice(1)]
  const child = spawn(process.execPath, args, { stdio: 'inherit' })
  // A terminal sends its Ctrl-C to both processes.
  process.on('SIGINT', () => process.stderr.isTTY || child.kill('SIGINT'))
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal))
  await new Promise((_, fail) => {
    child.on('error', fail)
    child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal ?? 'SIGKILL']))
  })
}
