import { runInNewContext } from 'node:vm'
import type { RunOptions } from '../../../shared/api/question'
import type { Progress, Unknown } from '../../../shared/api/result'
import type { Policy } from '../../families/policy'
import type { InputFile } from '../../input/file'
import { isOutOfMemory } from '../../operations/memory'
import { prepareToOpen } from '../../operations/open/open-policy'
import { MemoryWatch, OverCeiling } from './memory/watch'
import { optimisingLater } from './optimise-later'
import { neutralise, stderr } from './terminal'

let openPolicies = new WeakMap<readonly InputFile[], Policy>()
let firstStart: number | undefined

/** The engine stops by itself at the limit, and says more than we can. It gets this long to do so. */
const GRACE_MILLISECONDS = 600
const LONGEST_TIMER = 2 ** 31 - 1
const QUIET_MILLISECONDS = 1500
const UNWATCHED_MILLISECONDS = 1000

type Work<T, Opened = Policy> = (opened: Opened, options: RunOptions, onProgress: (progress: Progress) => void) => T

/**
 * Opens the files and runs synchronous work on them, showing progress. Ctrl-C or an overrun of a budget
 * ends it from outside. For Ctrl-C and time, node:vm can do that without the start-up cost of a worker thread.
 */
export async function supervise<T>(
  files: readonly InputFile[],
  options: RunOptions,
  work: Work<T>,
  whenStopped: (unknown: Unknown) => T,
): Promise<T> {
  return superviseMany([files], options, ([policy], ...rest) => work(policy as Policy, ...rest), whenStopped)
}

/** The same for work on several policies. */
export async function superviseMany<T>(
  policies: readonly (readonly InputFile[])[],
  options: RunOptions,
  work: Work<T, Policy[]>,
  whenStopped: (unknown: Unknown) => T,
): Promise<T> {
  const start = Date.now()
  firstStart ??= start
  const deadline = start + options.timeoutSeconds * 1000
  const remaining = (): number => Math.max(1, deadline - Date.now())
  const memory = new MemoryWatch(options.maxMemoryMb)
  const interruptibly = <R>(run: () => R): Promise<Awaited<R>> => {
    const timeout = Math.min(Math.ceil(remaining()) + GRACE_MILLISECONDS, LONGEST_TIMER)
    return optimisingLater(() =>
      memory.run((): R => runInNewContext('run()', { run }, { breakOnSigint: true, timeout, displayErrors: false })),
    )
  }
  const meter = progressMeter()
  let covered = ['Nothing: the files were still being read.']
  const onProgress = (progress: Progress): void => {
    covered = progress.covered
    if (Date.now() - start > UNWATCHED_MILLISECONDS) memory.start()
    meter.show(progress)
  }
  try {
    const opened: Policy[] = []
    memory.collectGarbage()
    memory.expect(policies.flat().reduce((sum, { bytes }) => sum + bytes.length, 0))
    for (const files of policies)
      opened.push(openPolicies.get(files) ?? (await interruptibly(await interruptibly(() => opener(files)))))
    covered = ['The files were read, and the analysis had begun.']
    return await interruptibly(() => work(opened, { ...options, timeoutSeconds: remaining() / 1000 }, onProgress))
  } catch (error) {
    const code = (error as NodeJS.ErrnoException | undefined)?.code
    // Work that was ended from outside may have left a policy's caches half filled.
    const isOverBudget = error instanceof OverCeiling || isOutOfMemory(error)
    if (isOverBudget || code?.startsWith('ERR_SCRIPT_EXECUTION')) openPolicies = new WeakMap()
    if (isOverBudget) {
      const advice = memory.isAllThereIs
        ? `This machine has no more than ${memory.ceilingMb} MB to give. Narrow the question, or ask it where there is more.`
        : 'Allow more memory with --max-memory.'
      return whenStopped({ reason: 'memory', covered, advice })
    }
    if (code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') {
      return whenStopped({ reason: 'cancelled', covered, advice: 'Run it again and let it finish.' })
    }
    if (code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    return whenStopped({ reason: 'time', covered, advice: 'Allow more time with --timeout.' })
  } finally {
    meter.clear()
  }
}

/** How much of its time limit a command has used, where one limit covers all of its work. */
export function secondsSinceWorkBegan(): number {
  return (Date.now() - (firstStart ?? Date.now())) / 1000
}

/** Whether these files have been opened, and will not be read again for further work. */
export function isOpen(files: readonly InputFile[]): boolean {
  return openPolicies.has(files)
}

async function opener(files: readonly InputFile[]): Promise<() => Policy> {
  const open = await prepareToOpen(files)
  return () => {
    const policy = open()
    openPolicies.set(files, policy)
    return policy
  }
}

/** One line that is rewritten on a terminal, and a line now and then in a log. */
function progressMeter(): { show(progress: Progress): void; clear(): void } {
  const start = Date.now()
  let due = start + QUIET_MILLISECONDS
  let isOnScreen = false
  return {
    show({ phase, covered }) {
      const now = Date.now()
      if (now < due) return
      const terminal = stderr.terminal()
      const line = neutralise([`${Math.round((now - start) / 1000)} s`, phase, ...covered.slice(-1)].join(' · '))
      stderr.write(terminal ? `\r\x1b[K${line.slice(0, (terminal.columns || 80) - 1)}` : `${line}\n`)
      isOnScreen = terminal !== undefined
      due = now + (terminal ? 200 : 5000)
    },
    clear() {
      if (isOnScreen) stderr.write('\r\x1b[K')
    },
  }
}
