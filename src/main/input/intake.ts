import { createHash, type Hash } from 'node:crypto'
import { InputError } from '../../shared/api/input-error'
import { LARGE_FILE_MB, MAX_IMPORT_MB, MAX_LISTING_MB } from '../../shared/api/limits'
import { tooLargeToRead, tooMuchKept } from '../../shared/api/too-large'
import type { InputFile, Slimmer, SlimmerFor } from './file'

export const MOST_BYTES = MAX_IMPORT_MB * 2 ** 20
const LARGE_BYTES = LARGE_FILE_MB * 2 ** 20
/** Text of this length is young garbage, which is collected soon and cheaply. */
const PIECE_BYTES = 2 ** 16

/** Worker threads then need no copy of their own. */
function shared(bytes: Uint8Array): Uint8Array {
  const copy = Buffer.from(new SharedArrayBuffer(bytes.length))
  copy.set(bytes)
  return copy
}

/** Takes a file in piece by piece, slims it if it is large, and refuses it as soon as it is known to pass a limit. */
export class Intake {
  /** How many bytes it holds. */
  kept = 0
  private pieces: Uint8Array[] = []
  private given = 0
  private isJudged = false
  private slimming?: { readonly slimmer: Slimmer; readonly hash: Hash; readonly store: Buffer }

  /** `room` is what the other files have left. `size` is the file's, where that is known. */
  constructor(
    private readonly name: string,
    private readonly slimmerFor: SlimmerFor | undefined,
    private readonly room = MOST_BYTES,
    private readonly size = 0,
  ) {
    this.vet()
  }

  /** The bytes may be overwritten afterwards. */
  add(bytes: Uint8Array): void {
    this.given += bytes.length
    if (this.slimming) this.slim(bytes)
    else this.keep(Buffer.from(bytes))
    if (!this.isJudged && this.given >= LARGE_BYTES) this.judge()
    this.vet()
  }

  finish(): InputFile {
    if (!this.isJudged) this.judge()
    if (this.slimming) this.keep(this.slimming.slimmer.end())
    this.vet()
    const { name, slimming, kept } = this
    const file = {
      name,
      bytes: slimming ? shared(slimming.store.subarray(0, kept)) : Buffer.concat(this.pieces.splice(0)),
    }
    this.slimming = undefined
    if (!slimming || kept === this.given) return file
    const to = createHash('sha256').update(file.bytes).digest('hex')
    return { ...file, blanked: { from: slimming.hash.digest('hex'), to } }
  }

  private judge(): void {
    this.isJudged = true
    const isLarge = this.given >= LARGE_BYTES
    const slimmer = this.slimmerFor?.(
      Buffer.concat(this.pieces, Math.min(this.given, isLarge ? PIECE_BYTES : Infinity)),
      isLarge,
    )
    if (!slimmer) return
    // Only the pages that are written take memory, and all of them go back to the system, as many small pieces would not.
    const store = Buffer.allocUnsafeSlow(isLarge ? this.room : this.given)
    this.slimming = { slimmer, hash: createHash('sha256'), store }
    this.kept = 0
    for (const piece of this.pieces.splice(0)) this.slim(piece)
  }

  private slim(bytes: Uint8Array): void {
    const { slimmer, hash } = this.slimming as NonNullable<Intake['slimming']>
    hash.update(bytes)
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) this.keep(slimmer.push(bytes.subarray(at, at + PIECE_BYTES)))
  }

  private keep(bytes: Uint8Array): void {
    const store = this.slimming?.store
    if (!store) this.pieces.push(bytes)
    else if (this.kept + bytes.length <= store.length) store.set(bytes, this.kept)
    this.kept += bytes.length
  }

  private vet(): void {
    const { name, room, slimming } = this
    const size = Math.max(this.size, this.given)
    if (this.slimmerFor && size > MAX_LISTING_MB * 2 ** 20) throw tooLargeToRead(`${name} is`)
    if (this.slimmerFor && !this.isJudged) return
    if ((slimming ? this.kept : size) <= room) return
    const subject = room < MOST_BYTES ? `With ${name}, the files are` : `${name} is`
    throw slimming ? tooMuchKept(subject) : new InputError(`${subject} larger than the limit of ${MAX_IMPORT_MB} MB.`)
  }
}
