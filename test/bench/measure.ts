import { spawnSync } from 'node:child_process'

export interface Measurement {
  seconds: number
  /** Peak resident memory. */
  megabytes: number
  status: number | null
  stdout: string
}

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

/** The JSON result that a run printed. One that crashed or was killed has none. */
export function resultOf({ stdout, status }: Measurement): { verdict: string; witness?: unknown[] } {
  return stdout ? JSON.parse(stdout) : { verdict: status === 137 ? 'unknown' : `exit ${status}` }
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
