import type { Extraction } from '../input/tables/extract'
import type { TableText } from '../input/tables/settings'
import type { Schema } from '../input/tables/target'
import type { Policy } from './policy'

/** A policy that is not yet opened, and whose start state tables can add to. */
export interface Fillable {
  schema(): Schema
  fill(extraction: Extraction, table: TableText): void
  open(): Policy
}
