// One command on this build and on the earlier one. They take turns, so that a change in the machine's load falls on both.
import { join } from 'node:path'
import { ROOT } from '../support/needs'
import { cost, KILLED, type Measurement, measure, median, met, printHeader, printRow, resultOf } from './measure'
import type { Settings } from './settings'

const MOST_SLOWDOWN = 1.25
const HELD_LIMIT = 60
const [REFUSED, UNDECIDED] = [2, 3]

export interface Race {
  ours: Measurement
  /** Every run of this build. */
  all: Measurement[]
  earlier?: Measurement
  peer?: Measurement
  isHeld: boolean
}

interface Rules {
  killAfter?: number
  /** Whether the row may be at most a quarter slower than the earlier build. */
  isHeld?: boolean
  /** Another program's command, which gets a turn too. */
  peer?: string[]
}

export function leakpath(args: string[], root = ROOT) {
  return [process.execPath, join(root, 'bin/leakpath.js'), ...args, '--json']
}

const hasAnswered = ({ status }: Measurement) => status === 0 || status === 1

export function race(settings: Settings, args: string[], { killAfter = 120, isHeld = false, peer }: Rules = {}): Race {
  const earlierLimit = Math.max(settings.earlierLimit, isHeld ? HELD_LIMIT : 0)
  const runners = [
    () => measure(leakpath(args), killAfter),
    settings.earlier && (() => measure(leakpath(args, settings.earlier.root), earlierLimit)),
    peer && (() => measure(peer, 120)),
  ]
  const results: Measurement[][] = runners.map(() => [])
  for (let round = 0; round < settings.runs; round++) {
    // A run that gave no answer took its whole time limit, and would again.
    for (const [at, run] of runners.entries()) if (run && results[at].every(hasAnswered)) results[at].push(run())
  }
  const [ours, earlier, other] = results.map((runs) => (runs.length > 0 ? median(runs) : undefined))
  return { ours, all: results[0], earlier, peer: other, isHeld }
}

function earlierCells({ ours, earlier, isHeld }: Race) {
  const ratio = ours.seconds / earlier.seconds
  const judged = (text: string, isMet: boolean) => (isHeld ? `${text}; at most ${MOST_SLOWDOWN}: ${met(isMet)}` : text)
  const isMet = hasAnswered(ours) && ratio <= MOST_SLOWDOWN
  if (earlier.status === REFUSED) return ['refused', '–']
  if (earlier.status === KILLED)
    return [`stopped after ${earlier.seconds.toFixed(0)} s`, judged(`under ${ratio.toFixed(2)}`, isMet)]
  const fault =
    earlier.status === UNDECIDED ? 'unknown, ' : hasAnswered(earlier) ? '' : `${resultOf(earlier).verdict}, `
  return [`${fault}${cost(earlier)}`, judged(ratio.toFixed(2), isMet)]
}

/** Starts a table whose rows end with the earlier build's cost, and this one's time as a multiple of it. */
export function raceTable({ earlier }: Settings, ...headings: string[]) {
  let isStarted = false
  return (raced: Race, ...cells: string[]) => {
    if (!isStarted) printHeader(...headings, ...(earlier ? [earlier.name, 'Ratio'] : []))
    isStarted = true
    printRow(...cells, ...(earlier ? earlierCells(raced) : []))
  }
}
