import { InputError } from '../../shared/api/input-error'
import type { InputFile } from './policy'

const ODD_SPACES = /[\u00a0\u2007\u202f]/g
const LINE_FEED = 0x0a
const NON_BREAKING_SPACE = 0xa0

/** The text of a file however an editor saved it, with `\n` for line ends and plain spaces. */
export function decodeText(file: InputFile): string {
  const text = decode(file)
  if (text.includes('\0')) throw new InputError(`${file.name} is not a text file.`)
  // Files that were joined end to end keep their byte-order marks.
  return text.replaceAll('\ufeff', '').replace(/\r\n?/g, '\n').replace(ODD_SPACES, ' ')
}

function decode(file: InputFile): string {
  const [a, b, c, d] = file.bytes
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new InputError(`${file.name} is saved as UTF-32. Save it as UTF-8.`)
  }
  const marked = (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff)
  const unmarked = (a && b === 0 && c && d === 0) || (a === 0 && b && c === 0 && d)
  if (!marked && !unmarked) return strictly('utf-8', file.bytes) ?? decodeLegacy(file)
  const text = strictly(a === 0xfe || a === 0 ? 'utf-16be' : 'utf-16le', file.bytes)
  if (text !== undefined) return text
  throw new InputError(`${file.name} is ${marked ? 'UTF-16 text that is cut short or damaged' : 'not a text file'}.`)
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch (error) {
    if (error instanceof TypeError) return undefined
    throw error
  }
}

/** A code page cannot be told from its bytes. That is harmless in a comment, but a name would be a guess. */
function decodeLegacy({ name, bytes }: InputFile): string {
  if (bytes.some((byte) => byte < 0x09)) throw new InputError(`${name} is not a text file.`)
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const lines: string[] = []
  for (let start = 0; start <= buffer.length; ) {
    const found = buffer.indexOf(LINE_FEED, start)
    const end = found < 0 ? buffer.length : found
    const line = buffer.subarray(start, end)
    const text = strictly('utf-8', line)
    const doubtful = text === undefined ? line.findIndex((byte) => byte > 0x7f && byte !== NON_BREAKING_SPACE) : -1
    if (doubtful >= 0 && !endsInComment(line.toString('latin1', 0, doubtful), lines)) {
      const byte = line.toString('hex', doubtful, doubtful + 1).toUpperCase()
      throw new InputError(
        `${name}:${lines.length + 1}: byte 0x${byte} is not UTF-8. The file seems to use a legacy code page such as Windows-1252: save it as UTF-8.`,
      )
    }
    lines.push(text ?? line.toString('latin1'))
    start = end + 1
  }
  return lines.join('\n')
}

/** By the comment marks of any of the languages that are read. */
function endsInComment(start: string, earlierLines: readonly string[]): boolean {
  if (/\/\/|\/\*|#|(^|\))\s*;/.test(start.replace(/"[^"]*("|$)/g, ''))) return true
  const marked = earlierLines.findLast((line) => line.includes('/*') || line.includes('*/'))
  return marked !== undefined && marked.lastIndexOf('/*') > marked.lastIndexOf('*/')
}
