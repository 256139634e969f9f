export interface Exported {
  readonly files: readonly { readonly name: string; readonly text: string }[]
  /** What the reader must know to draw the right conclusions from the files. */
  readonly notes: readonly string[]
}
