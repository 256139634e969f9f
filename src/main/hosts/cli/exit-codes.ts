import type { Repair } from '../../../shared/api/repair'

export const EXIT = {
  done: 0,
  safe: 0,
  unsafe: 1,
  badInput: 2,
  unknown: 3,
  /** EX_SOFTWARE of sysexits.h. Node's own code for a crash is 1, which would read as "unsafe". */
  internalError: 70,
} as const

/** For a result that has no verdict of its own: its JSON says "unknown" as that of `check` does. */
export function verdictFor(exitCode: number): { verdict?: 'unknown' } {
  return exitCode === EXIT.unknown ? { verdict: 'unknown' } : {}
}

/** A fix that leaves a gap open has closed what was found, and is not known to be enough. */
export function repairExitCode({ verdict, fixes, unknown }: Repair): number {
  if (verdict === 'safe' || fixes.some((fix) => !fix.unknown)) return EXIT.done
  return unknown || fixes.length > 0 ? EXIT.unknown : EXIT.unsafe
}
