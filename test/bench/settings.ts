import { join } from 'node:path'
import { ROOT } from '../support/needs'

export interface Settings {
  pattern: RegExp
  runs: number
  seed: number
  /** The time limit of the default strategy, in seconds. */
  limit: number
  /** The time limit of each baseline, or 0 to leave them out. */
  baselineLimit: number
  /** Holds the generated models and the built probes. */
  folder: string
}

export const CHECK = [process.execPath, join(ROOT, 'bin/leakpath.js'), 'check', '--json']
