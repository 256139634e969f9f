import { isUtf8 } from 'node:buffer'
import { InputError } from '../../shared/api/input-error'
import { LARGE_FILE_MB } from '../../shared/api/limits'
import type { InputFile } from './file'

const ODD_SPACES = /[\u00a0\u2007\u202f]/g
const NON_BREAKING_SPACE = 0xa0
/** With the character before it, which an accent may join. */
const BEYOND_ASCII = /.?[\x80-\uffff]+/gs

/** A file is looked at several times before it is opened, and a large text should be in memory once, and not for good. */
const largeTexts = new WeakMap<Uint8Array, WeakRef<{ text: string }>>()

/** The text of a file however an editor saved it, with `\n` for line ends, plain spaces and composed accents. */
export function decodeText(file: InputFile): string {
  return plain(file, decode(file))
}

/** For a format that other programs read too, to which every character counts. Only the line ends are made `\n`. */
export function decodeVerbatim(file: InputFile): string {
  return whole(file, decode(file)).replace(/\r\r?\n/g, '\n')
}

/** The same as `decodeText` for a file whose code page is known, by its name in the WHATWG Encoding Standard. */
export function decodeCodePage(file: InputFile, encoding: string): string {
  refuseBinary(file)
  try {
    // Unless it streams, Node takes Windows-1252 for Latin-1.
    const decoder = new TextDecoder(encoding.replace(/^cp-?(125\d)$/i, 'windows-$1'))
    return plain(file, decoder.decode(file.bytes, { stream: true }) + decoder.decode())
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    throw new InputError(`${encoding} is not a known code page. Some are windows-1252, macintosh and shift_jis.`)
  }
}

/** Whether the bytes are in no form of Unicode. */
export function isLegacy(bytes: Uint8Array): boolean {
  return !wideEncoding(bytes) && !isUtf8(bytes)
}

function decode(file: InputFile): string {
  const { bytes } = file
  const text = largeTexts.get(bytes)?.deref()?.text ?? (isLegacy(bytes) ? decodeLegacy(file) : decodeUnicode(file))
  if (bytes.length >= LARGE_FILE_MB * 2 ** 20) largeTexts.set(bytes, new WeakRef({ text }))
  return text
}

function whole({ name }: InputFile, text: string): string {
  if (text.includes('\0')) throw new InputError(`${name} is not a text file.`)
  // DOS ends a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text
}

function plain(file: InputFile, text: string): string {
  // Files that were joined end to end keep their byte-order marks.
  const lines = whole(file, text)
    .replaceAll('\ufeff', '')
    .replace(/\r\r\n|\r\n?/g, '\n')
  // Normalising a text whole takes four times its size, all at once.
  const normal = (part: string): string => part.replace(ODD_SPACES, ' ').normalize()
  if (Buffer.byteLength(lines) === lines.length) return lines
  for (const [part] of lines.matchAll(BEYOND_ASCII))
    if (normal(part) !== part) return lines.replace(BEYOND_ASCII, normal)
  return lines
}

function wideEncoding([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | 'utf-32' | undefined {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff))
    return 'utf-32'
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le'
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be'
  return undefined
}

function decodeUnicode({ name, bytes }: InputFile): string {
  const encoding = wideEncoding(bytes) ?? 'utf-8'
  if (encoding === 'utf-32') throw new InputError(`${name} is saved as UTF-32. Save it as UTF-8.`)
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch (error) {
    if (!(error instanceof TypeError)) throw error
    const isMarked = (bytes[0] ?? 0) >= 0xfe
    throw new InputError(`${name} is ${isMarked ? 'UTF-16 text that is cut short or damaged' : 'not a text file'}.`)
  }
}

function refuseBinary({ name, bytes }: InputFile): void {
  if (bytes.some((byte) => byte < 0x09)) throw new InputError(`${name} is not a text file.`)
}

/** A code page cannot be told from its bytes. That is harmless in a comment, but a name would be a guess. */
function decodeLegacy(file: InputFile): string {
  refuseBinary(file)
  const { name, bytes } = file
  const lines = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    .toString('latin1')
    .split(/\r\n?|\n/)
  let isInBlock = false
  const decoded = lines.map((line, index) => {
    const wasInBlock = isInBlock
    isInBlock = endsInBlockComment(line, wasInBlock)
    if (!/[\x80-\xff]/.test(line)) return line
    const raw = Buffer.from(line, 'latin1')
    if (isUtf8(raw)) return raw.toString()
    const outside = withoutComments(line, wasInBlock)
    const doubtful = Buffer.from(outside, 'latin1').find((byte) => byte > 0x7f && byte !== NON_BREAKING_SPACE)
    if (doubtful === undefined) return line
    throw new InputError(
      `${name}:${index + 1}: byte 0x${doubtful.toString(16).toUpperCase()} is not UTF-8. The file seems to use a legacy code page such as Windows-1252: save it as UTF-8.`,
    )
  })
  return decoded.join('\n')
}

/** A quoted name, or a comment in any of the languages that are read. */
const QUOTE_OR_COMMENT = /"[^"]*"?|\/\*.*?(\*\/|$)|(\/\/|#|^\s*;|\)\s*;).*/gs

function withoutComments(line: string, startsInBlock: boolean): string {
  return `${startsInBlock ? '/*' : ''}${line}`.replace(QUOTE_OR_COMMENT, (part) => (part.startsWith('"') ? part : ''))
}

function endsInBlockComment(line: string, startsInBlock: boolean): boolean {
  if (!line.includes('*')) return startsInBlock
  const last = `${startsInBlock ? '/*' : ''}${line}`.match(QUOTE_OR_COMMENT)?.at(-1) ?? ''
  return last.startsWith('/*') && !last.slice(2).endsWith('*/')
}
