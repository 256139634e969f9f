import type { DependencyGraph } from '../api/result'
import type { Routes } from '../api/route-graph'

export interface Table {
  /** One lower-case word, for file names. */
  readonly name: string
  readonly title: string
  readonly columns: readonly string[]
  readonly rows: readonly (readonly (string | number)[])[]
}

/** A run or a comparison in each form that it can be saved in. */
export interface Report {
  html(): string
  /** The main one first. */
  readonly tables: readonly Table[]
  readonly graph?: DependencyGraph
  /** Is drawn in place of `graph`. */
  readonly routes?: Routes
}
