// A large file comes in pieces, since it would not fit in one message, and is slimmed as they arrive.

import { randomUUID } from 'node:crypto'
import { InputError } from '../../shared/api/input-error'
import { MAX_IMPORT_MB } from '../../shared/api/limits'
import type { Upload } from '../../shared/api/schemas'
import type { GivenFile, InputFile } from '../input/file'
import { collectGarbage } from '../input/heap'
import { Intake, MOST_BYTES } from '../input/intake'
import { slimmerFor } from '../operations/open/slimming'

/** An import's dialog may stay open for this long. */
const KEPT_MS = 15 * 60_000
/** As many as the largest import can have, and few enough that forgotten ones do not fill the memory. */
const MOST_WAITING_BYTES = 2 * MOST_BYTES

interface Sending {
  readonly intake: Intake
  readonly timer: NodeJS.Timeout
  missing: number
  file?: InputFile
}

/** By an id that only the sender knows. Oldest first. */
const sendings = new Map<string, Sending>()

function forget(id: string): void {
  clearTimeout(sendings.get(id)?.timer)
  sendings.delete(id)
  setTimeout(collectGarbage).unref()
}

function sendingOf(id: string): Sending {
  const sending = sendings.get(id)
  if (!sending) throw new InputError('The file that was sent is no longer there. Open it again.')
  sending.timer.refresh()
  return sending
}

export function beginUpload(name: string, size: number): string {
  const id = randomUUID()
  const intake = new Intake(name, slimmerFor, MOST_BYTES, size)
  sendings.set(id, { intake, missing: size, timer: setTimeout(forget, KEPT_MS, id).unref() })
  return id
}

export function addToUpload(id: string, base64: string): void {
  const sending = sendingOf(id)
  const bytes = Buffer.from(base64, 'base64')
  try {
    if (sending.file || bytes.length > sending.missing) throw new InputError('The file grew while it was sent.')
    sending.missing -= bytes.length
    sending.intake.add(bytes)
    if (sending.missing === 0) sending.file = sending.intake.finish()
  } catch (error) {
    forget(id)
    throw error
  }
  let waiting = 0
  for (const [each, { intake }] of [...sendings].reverse()) {
    waiting += intake.kept
    if (waiting > MOST_WAITING_BYTES) forget(each)
  }
}

/** Frees those that came in pieces, once they are stored. */
export function forgetUploads(files: readonly InputFile[]): void {
  for (const [id, { file }] of sendings) if (files.some(({ bytes }) => bytes === file?.bytes)) forget(id)
}

function fileOf({ name, base64, sent }: Upload): InputFile {
  if (sent === undefined) {
    const intake = new Intake(name, slimmerFor)
    intake.add(Buffer.from(base64, 'base64'))
    return intake.finish()
  }
  const { file } = sendingOf(sent)
  if (!file) throw new InputError(`Only part of ${name} was sent.`)
  // What the pieces and an earlier look at the file have left is several times what is kept, and a worker starts next.
  collectGarbage()
  return { ...file, name }
}

export function decodeUploads(uploads: readonly Upload[]): GivenFile[] {
  const files = uploads.map((upload) => ({ ...fileOf(upload), ...(upload.folder && { folder: upload.folder }) }))
  if (files.reduce((sum, { bytes }) => sum + bytes.length, 0) > MOST_BYTES)
    throw new InputError(`The files are larger than ${MAX_IMPORT_MB} MB together.`)
  return files
}
