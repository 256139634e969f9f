import type { Cluster } from '../cluster/cluster'
import type { Use } from './uses'

export interface Context {
  readonly cluster: Cluster
  readonly uses: readonly Use[]
  /** Whether a fact held before the step. */
  held(set: string, member: string): boolean
}

/** Words a step, given its arguments by the names of its parameters. */
export type Sentence = (
  args: Readonly<Record<'a' | 'b' | 'g' | 'i' | 'k' | 'n' | 'o' | 'p' | 'r' | 's' | 't' | 'u' | 'w' | 'x', string>>,
  context: Context,
) => string
