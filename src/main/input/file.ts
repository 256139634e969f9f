// This folder gets bytes from the disk and turns them into text and tables. It knows no policy family.

export interface InputFile {
  /** As it should appear in messages. */
  readonly name: string
  readonly bytes: Uint8Array
}
