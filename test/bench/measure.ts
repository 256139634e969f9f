import { spawnSync } from 'node:child_process'

export interface Measurement {
  seconds: number
  /** Peak resident memory. */
  megabytes: number
  status: number | null
  stdout: string
}

/** The status of a run that was stopped at its time limit. */
export const KILLED = 137

// With this set, Node reads certificates before it runs any code, which would be charged to Leakpath.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env

/** One whole process. GNU time reads its peak memory from the kernel. */
export function measure(command: string[], killAfterSeconds: number): Measurement {
  const limited = ['timeout', '--foreground', '--signal=KILL', String(killAfterSeconds), ...command]
  const start = performance.now()
  const run = spawnSync('time', ['--format=%M', ...limited], { env, encoding: 'utf8', maxBuffer: 2 ** 30 })
  const seconds = (performance.now() - start) / 1000
  if (run.error) throw new Error(`The benchmark needs GNU time (Debian's package time): ${run.error.message}`)
  return {
    seconds,
    megabytes: Number(run.stderr.trim().split('\n').at(-1)) / 1024,
    status: run.status,
    stdout: run.stdout,
  }
}

/** The run of median time, with the highest peak of all. */
export function median(runs: Measurement[]): Measurement {
  const middle = runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1]
  return { ...middle, megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)) }
}

/** The JSON that a run printed. One that crashed or was killed has none. */
export function outputOf({ stdout, status }: Measurement) {
  return stdout && status !== KILLED ? JSON.parse(stdout) : {}
}

export function resultOf(run: Measurement): { verdict: string; witness?: unknown[] } {
  return { verdict: run.status === KILLED ? 'unknown' : `exit ${run.status}`, ...outputOf(run) }
}

export function outcome(run: Measurement) {
  const { verdict, witness } = resultOf(run)
  return `${verdict}${witness ? ` (${witness.length})` : ''}, ${cost(run)}`
}

export function met(isMet: boolean) {
  return isMet ? 'met' : 'MISSED'
}

/** A run that is quick because it gave up, or failed, meets nothing. */
export function target(run: Measurement, seconds: number, megabytes?: number, isRight = run.status <= 1) {
  const isMet = isRight && run.seconds < seconds && !(run.megabytes >= megabytes)
  return `${seconds} s${megabytes ? `, ${megabytes} MB` : ''}: ${met(isMet)}`
}

export function cost({ seconds, megabytes }: Measurement) {
  return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`
}

export function printRow(...cells: string[]) {
  console.log(`| ${cells.join(' | ')} |`)
}

export function printHeader(...cells: string[]) {
  console.log()
  printRow(...cells)
  printRow(...cells.map(() => '---'))
}
