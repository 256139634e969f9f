// A gap is something that could change an answer and that was not followed. A warning is for what cannot change it.

export interface Gap {
  /** Short, readable and the same in the next revision, so it holds no line number or count: `chart:charts/wiki`. */
  id: string
  /** What was not read or followed, in whole sentences. */
  what: string
  /** How to supply it. That it can be assumed harmless goes without saying. */
  remedy: string
}

/** A gap of an audit or of a list of actors. */
export interface SourcedGap extends Gap {
  /** The actors whose answers it could change. Absent where it could change anyone's. */
  sources?: string[]
}

/** As `--assume` takes it. */
export const ALL_GAPS = 'all'

export function isAssumed({ id }: Pick<Gap, 'id'>, assume: readonly string[] = []): boolean {
  return assume.includes(ALL_GAPS) || assume.includes(id)
}

/** Each id once, in the order of first mention. */
export function distinctGaps<T extends Gap>(gaps: readonly T[]): T[] {
  const ids = new Set<string>()
  return gaps.filter(({ id }) => !ids.has(id) && ids.add(id))
}
