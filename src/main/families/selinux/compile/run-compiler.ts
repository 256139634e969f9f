import { spawnSync } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { InputError } from '../../../../shared/api/input-error'
import type { InputFile } from '../../../input/file'

const TIME_LIMIT_MINUTES = 10
const MAX_MESSAGE_LINES = 12
/** The compiler's first descriptor after the standard three. The inputs follow it. */
const OUTPUT = 3
const DESCRIPTOR = /\/dev\/fd\/(\d+)/g
const PLACE = /\/dev\/fd\/(\d+):(\d+)|line (\d+) of \/dev\/fd\/(\d+)/
const SUMMING_UP = /^(Failed to (resolve AST|compile cildb|build AST)|Failure adding|check(policy|module): +error\(s\))/

export interface Compiler {
  readonly program: string
  /** Where distributions have it. */
  readonly packageName: string
  args(inputs: string[], output: string): string[]
}

export interface Outcome {
  /** Absent where the compiler failed. */
  readonly bytes?: Uint8Array
  /** What it printed, with each input called `/dev/fd/N`. */
  readonly log: string
}

/** The file has no name by the time that it has content, so however the process ends, no copy of a policy stays. */
function namelessFile(bytes: Uint8Array, opened: number[]): void {
  const path = join(tmpdir(), `leakpath-${randomUUID()}`)
  try {
    const descriptor = openSync(path, 'wx+', 0o600)
    opened.push(descriptor)
    unlinkSync(path)
    for (let at = 0; at < bytes.length; ) at += writeSync(descriptor, bytes, at, bytes.length - at, at)
  } catch (error) {
    const cause = (error as Error).message.replace(/^\w+: |, \w+( '.*')?$/g, '')
    throw new InputError(
      `Compiling needs the temporary folder ${tmpdir()}, which cannot be used: ${cause}. Name another in TMPDIR.`,
    )
  }
}

function contentOf(descriptor: number): Buffer {
  const bytes = Buffer.alloc(fstatSync(descriptor).size)
  for (let at = 0; at < bytes.length; ) at += readSync(descriptor, bytes, at, bytes.length - at, at)
  return bytes
}

export function subjectOf(files: readonly InputFile[]): string {
  return `${files[0]?.name}${files.length > 1 ? ` and ${files.length - 1} more` : ''}`
}

/** The compiler sees only descriptors, so no name of the user's is ever taken for an option. */
export function runCompiler({ program, packageName, args }: Compiler, files: readonly InputFile[]): Outcome {
  const opened: number[] = []
  try {
    for (const bytes of [new Uint8Array(), ...files.map((file) => file.bytes)]) namelessFile(bytes, opened)
    const [output = '', ...inputs] = opened.map((_, at) => `/dev/fd/${OUTPUT + at}`)
    const { error, status, signal, stdout, stderr } = spawnSync(program, args(inputs, output), {
      encoding: 'utf8',
      // Standard input is the output too, for a compiler that wants that to have a name.
      stdio: [opened[0], 'pipe', 'pipe', ...opened],
      timeout: TIME_LIMIT_MINUTES * 60_000,
      maxBuffer: 64 << 20,
    })
    const code = (error as NodeJS.ErrnoException | undefined)?.code
    if (code === 'ENOENT') {
      throw new InputError(
        `${subjectOf(files)}: this needs ${program}, which is not installed. Install the package ${packageName}, or open a compiled policy.`,
      )
    }
    if (code === 'ETIMEDOUT')
      throw new InputError(`${subjectOf(files)}: ${program} took over ${TIME_LIMIT_MINUTES} minutes.`)
    const log = `${stderr ?? ''}${stdout ?? ''}`
    return status === 0
      ? { bytes: contentOf(opened[0] as number), log }
      : { log: log || `${error?.message ?? signal ?? status}` }
  } finally {
    for (const descriptor of opened) closeSync(descriptor)
  }
}

/** The first place that a message names: the index of the input, and a line counted from 1. */
export function placeIn(message: string): { input: number; line: number } | undefined {
  const found = PLACE.exec(message)
  return found ? { input: Number(found[1] ?? found[4]) - OUTPUT - 1, line: Number(found[2] ?? found[3]) } : undefined
}

export function withUsersNames(message: string, files: readonly InputFile[]): string {
  return message.replace(DESCRIPTOR, (whole, number) => files[Number(number) - OUTPUT - 1]?.name ?? whole)
}

export function failure({ program }: Compiler, files: readonly InputFile[], log: string, advice?: string): InputError {
  const shown = log
    .split('\n')
    .filter((line) => line.trim() !== '' && !SUMMING_UP.test(line))
    .slice(0, MAX_MESSAGE_LINES)
  const place = shown.length === 1 ? placeIn(log) : undefined
  const quoted =
    place &&
    Buffer.from(files[place.input]?.bytes ?? [])
      .toString()
      .split('\n')[place.line - 1]
  const lines = [withUsersNames(shown.join('\n'), files), quoted && `  ${quoted.trim().slice(0, 200)}`, advice]
  return new InputError(`${subjectOf(files)}: ${program} cannot compile this: ${lines.filter(Boolean).join('\n')}`)
}

export function compileOrThrow(compiler: Compiler, file: InputFile, advice?: string): Uint8Array {
  const { bytes, log } = runCompiler(compiler, [file])
  if (bytes) return bytes
  throw failure(compiler, [file], log, advice)
}
