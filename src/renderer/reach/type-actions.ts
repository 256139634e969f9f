/** What can be done with a reached type, which is an index into the graph's types. */
export interface TypeActions {
  select(type: number): void
  expand(type: number): void
  collapse(type: number): void
  showWitness(type: number): void
}
