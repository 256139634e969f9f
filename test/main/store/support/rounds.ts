import { seeded } from '../../../support/generators/random'

/** `LEAKPATH_FAULT_SEED` picks other moments. `LEAKPATH_FAULT_ALL=1` tries every disk operation, and more kills. */
export const random = seeded(Number(process.env.LEAKPATH_FAULT_SEED ?? 1))
export const isThorough = Boolean(process.env.LEAKPATH_FAULT_ALL)
export const TIMEOUT = isThorough ? 3_600_000 : 300_000

/** Calls `attempt` with rising numbers of a disk operation, until it says that the process got through unharmed. */
export async function atRandomOperations(meanStep: number, attempt: (operation: number) => Promise<boolean>) {
  let faults = 0
  for (let operation = 1; await attempt(operation); operation += 1 + (isThorough ? 0 : random.below(2 * meanStep))) {
    faults++
  }
  if (isThorough) console.log(`${faults} faults`)
  return faults
}
