import { existsSync } from 'node:fs'

/** A folder in which Leakpath is built. */
export interface Build {
  name: string
  root: string
}

export interface Settings {
  pattern: RegExp
  runs: number
  seed: number
  /** The time limit of the default strategy, in seconds. */
  limit: number
  /** The time limit of each baseline, or 0 to leave them out. */
  baselineLimit: number
  /** The build that each row is measured beside. */
  earlier?: Build
  /** When its runs are stopped, in seconds. A row that has a target relative to it gives it longer. */
  earlierLimit: number
  /** Holds the generated models and the built probes. */
  folder: string
}

/** Patterns are tried on `GROUP/NAME`. A row that is asked for and lacks one of its files is left out, with a word. */
export function isWanted({ pattern }: Settings, group: string, name: string, ...needs: string[]) {
  if (!pattern.test(`${group}/${name}`)) return false
  const lacking = needs.find((path) => !existsSync(path))
  if (lacking) console.log(`\n${name} is left out: ${lacking} is missing.`)
  return !lacking
}
