import { setFlagsFromString } from 'node:v8'

const GROWTH_PERCENT = 25

/**
 * V8 lets garbage grow to three times what is alive before it collects any. With a large text alive, that would be most of
 * the memory that is used. The setting holds for the whole process from now on.
 */
export function collectGarbageSooner(): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`)
}
