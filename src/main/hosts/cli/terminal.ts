import { fstatSync, writeSync } from 'node:fs'
import { InputError } from '../../../shared/api/input-error'

const STYLES = { bold: '1', dim: '2', red: '1;31', green: '1;32', yellow: '1;33', cyan: '1;36' } as const
export type Style = keyof typeof STYLES

/** A line of a report. Its text is neutralised when it is printed, so it may hold users' names. */
export type Line = string | readonly (string | { readonly text: string; readonly style: Style })[]

/** Control characters, line separators, and the marks that reorder text. */
const DANGEROUS = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu
/** Those of them that `JSON.stringify` leaves as they are. */
const DANGEROUS_IN_JSON = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}

export function neutralise(text: string): string {
  return text.replace(DANGEROUS, escaped)
}

/** Waits while a pipe is full. False where the reader has gone, such as `head`, which changes nothing about the verdict. */
export function writeFully(descriptor: number, content: string | Uint8Array): boolean {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at)
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code === 'EPIPE' || code === 'ECONNRESET') return false
      if (code !== 'EAGAIN') throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2)
    }
  }
  return true
}

/** Writes at once and in full. Node's streams are left unloaded unless there is a terminal. */
function channel(descriptor: 1 | 2, stream: () => NodeJS.WriteStream) {
  const terminal = (): NodeJS.WriteStream | undefined =>
    fstatSync(descriptor).isCharacterDevice() && stream().isTTY ? stream() : undefined
  /** False where the reader has gone. */
  const write = (text: string): boolean => {
    if (terminal()) {
      stream().write(text)
      return true
    }
    try {
      return writeFully(descriptor, text)
    } catch (error) {
      if (descriptor === 2) return false
      throw new InputError(`The output cannot be written: ${(error as Error).message}`)
    }
  }
  return { terminal, write }
}

export const stdout = channel(1, () => process.stdout)
export const stderr = channel(2, () => process.stderr)

export function printLines(lines: readonly Line[]): void {
  const coloured = stdout.terminal()?.hasColors() ?? false
  const render = (part: Exclude<Line, string>[number]): string => {
    if (typeof part === 'string') return neutralise(part)
    return coloured ? `\x1b[${STYLES[part.style]}m${neutralise(part.text)}\x1b[0m` : neutralise(part.text)
  }
  stdout.write(lines.map((line) => `${typeof line === 'string' ? render(line) : line.map(render).join('')}\n`).join(''))
}

export function printJson(document: unknown): void {
  const text = JSON.stringify(document, null, 2)
  stdout.write(`${text.replace(DANGEROUS_IN_JSON, escaped)}\n`)
}

export function printError(message: string): void {
  stderr.write(`${message.split('\n').map(neutralise).join('\n')}\n`)
}
