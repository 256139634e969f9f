import { setFlagsFromString } from 'node:v8'

/** How much bytecode a function runs between two looks at whether to optimise it. */
const INTERRUPT_BUDGET = { usual: 67_584, later: 400_000 }

/**
 * In a run of half a second, Node 20 spends more on optimising lukewarm functions than that wins back: putting
 * it off saves a sixth to a quarter of the whole process on the benchmark's larger public ARBAC policies.
 * Later versions have a cheaper middle tier, and no such flag.
 */
export async function optimisingLater<Result>(run: () => Promise<Result>): Promise<Result> {
  if (!process.versions.v8.startsWith('11.3.')) return run()
  setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET.later}`)
  try {
    return await run()
  } finally {
    // V8 rejects saved bytecode while any flag differs from the build's.
    setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET.usual}`)
  }
}
