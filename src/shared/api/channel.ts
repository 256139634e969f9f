import type { z } from 'zod'

export interface Channel<Schema extends z.ZodType, Output> {
  readonly input: Schema
  /** Carries the type alone: replies come from our own code and are not validated. */
  readonly output?: Output
}

/** Declares a channel, as in `takes(z.object({ runId: id })).gives<Run>()`. Both sides must be plain JSON. */
export function takes<Schema extends z.ZodType>(input: Schema) {
  return { gives: <Output>(): Channel<Schema, Output> => ({ input }) }
}
