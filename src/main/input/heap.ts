import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

const GROWTH_PERCENT = 25

/**
 * V8 lets garbage grow to three times what is alive before it collects any. With a large text alive, that would be most of
 * the memory that is used. The setting holds for the whole process from now on.
 */
export function collectGarbageSooner(): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`)
  // Each collection sets the size at which the next one comes.
  collectGarbage()
}

/** Of this thread. One that is idle would keep its garbage for long. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc')
  setFlagsFromString('--no-expose-gc')
  // Pages go back to the system only in the collection after the one that emptied them.
  collect()
  collect()
}
