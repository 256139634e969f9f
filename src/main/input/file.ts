// This folder gets bytes from the disk and turns them into text and tables. It knows no policy family.

export interface InputFile {
  /** As it should appear in messages. */
  readonly name: string
  readonly bytes: Uint8Array
  /** For a file whose secrets or bulk were taken out: its SHA-256 before and after. */
  readonly blanked?: { readonly from: string; readonly to: string }
}

/** A file as the user gave it. One that was found in a folder has that folder's name, and a slash, before its own. */
export interface GivenFile extends InputFile {
  readonly folder?: string
}

/** Takes what is not needed out of a file as it is read. Each call gives the next of the bytes that are kept. */
export interface Slimmer {
  push(bytes: Uint8Array): Uint8Array
  end(): Uint8Array
}

/** Tells from the start of a large file, or from all of another, whether it can be slimmed. */
export type SlimmerFor = (start: Uint8Array, isLarge: boolean) => Slimmer | undefined
