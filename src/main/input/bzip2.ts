import Bunzip from 'seek-bzip'
import { InputError } from '../../shared/api/input-error'
import { MAX_IMPORT_MB } from '../../shared/api/limits'
import type { InputFile } from './file'

/** The file's content, under its name without `.bz2`. */
export function bunzip({ name, bytes }: InputFile, room: number): InputFile {
  let unpacked = Buffer.allocUnsafe(2 ** 16)
  let [at, size] = [0, 0]
  // The library's own reader goes on past the end of a file that is cut short.
  const input = {
    eof: (): boolean => at >= bytes.length,
    readByte(): number {
      if (at >= bytes.length) throw new RangeError('it ends early')
      return bytes[at++] as number
    },
    read(buffer: Uint8Array, offset: number, length: number): number {
      for (let count = 0; count < length; count++) buffer[offset + count] = input.readByte()
      return length
    },
  }
  const writeByte = (byte: number): void => {
    if (size >= room) throw new InputError(`With ${name} unpacked, the files are larger than ${MAX_IMPORT_MB} MB.`)
    if (size === unpacked.length) unpacked = Buffer.concat([unpacked], size * 2)
    unpacked[size++] = byte
  }
  // The library calls `new Buffer`, of which Node would warn the user.
  const { noDeprecation } = process
  try {
    process.noDeprecation = true
    Bunzip.decode(input, { writeByte }, true)
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError(`${name} is a damaged bzip2 file: ${(error as Error).message}.`)
  } finally {
    process.noDeprecation = noDeprecation
  }
  return { name: name.replace(/\.bz2$/i, ''), bytes: Buffer.from(unpacked.subarray(0, size)) }
}
