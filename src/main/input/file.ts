// This folder gets bytes from the disk and turns them into text and tables. It knows no policy family.

export interface InputFile {
  /** As it should appear in messages. */
  readonly name: string
  readonly bytes: Uint8Array
  /** For a file whose secrets were taken out: its SHA-256 before and after. */
  readonly blanked?: { readonly from: string; readonly to: string }
}

/** A file as the user gave it. One that was found in a folder has that folder's name, and a slash, before its own. */
export interface GivenFile extends InputFile {
  readonly folder?: string
}
