import { totalmem } from 'node:os'

export const MEGABYTE = 2 ** 20

/** The engine keeps to its budget itself, and says more when it does. This margin lets it get there first. */
const MARGIN = 1.1
const MACHINE_SHARE = 0.8
/** Electron compresses pointers, which confines the heaps of all its threads to 4 GB. The rest is for its main thread and for spikes. */
const ELECTRON_ROOM_MB = 3072

/** What all analyses of this process may take together. A container's limit counts. */
export function roomMb(): number {
  const machine = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / MEGABYTE
  return Math.floor(Math.min(machine * MACHINE_SHARE, process.versions.electron ? ELECTRON_ROOM_MB : machine))
}

/** Where work with this budget is stopped from outside. */
export function ceilingMb(budgetMb: number): number {
  return budgetMb * MARGIN
}

/**
 * The size to give V8's heap. Reaching it in one large allocation aborts the whole process, even from a worker thread,
 * so it is no way to enforce a budget: it lies far enough above that the work is stopped first.
 */
export function heapLimitMb(budgetMb: number): number {
  return Math.ceil(budgetMb * 2) + 1024
}

/** V8's errors for one string, array or collection that cannot grow. */
export function isOutOfMemory(error: unknown): boolean {
  const { name, message, code } = (error ?? {}) as NodeJS.ErrnoException
  const cannotGrow = /allocation failed|maximum size exceeded|^Invalid string length/
  return code === 'ERR_STRING_TOO_LONG' || (name === 'RangeError' && cannotGrow.test(message))
}
