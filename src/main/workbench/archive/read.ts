import { constants, createGunzip, gunzipSync } from 'node:zlib'
import type { z } from 'zod'
import { InputError } from '../../../shared/api/input-error'
import { MAX_ARCHIVE_MB, MAX_IMPORT_MB } from '../../../shared/api/limits'
import type { InputFile } from '../../input/file'
import type { AuditRecord } from '../../store/audits'
import type { ProjectCopy, RunCopy } from '../../store/copies'
import { packJson } from '../../store/packed-json'
import { sha256 } from '../../store/revisions'
import { packResult } from '../../store/runs'
import { type Entry, entry, FORMAT, header, SIGNATURE } from './format'

const LINE_FEED = 0x0a
/** The largest file of a revision, in base64. */
const MAX_LINE_BYTES = MAX_IMPORT_MB * 2 ** 20 * 1.4

class Fault extends Error {}

export function isProjectFile({ bytes }: InputFile): boolean {
  try {
    const start = gunzipSync(bytes.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH })
    return start.toString('latin1', 0, SIGNATURE.length) === SIGNATURE
  } catch {
    return false
  }
}

/** Unpacks piece by piece, so that a file past the limits is refused before it fills the memory. */
async function* linesOf({ name, bytes }: InputFile, maxBytes: number): AsyncGenerator<string> {
  let pending: Buffer[] = []
  let [size, lineSize] = [0, 0]
  for await (const piece of createGunzip({ chunkSize: 2 ** 18 }).end(bytes) as AsyncIterable<Buffer>) {
    size += piece.length
    lineSize += piece.length
    if (size > maxBytes || lineSize > MAX_LINE_BYTES) {
      const limits = `${maxBytes / 2 ** 20} MB unpacked, and ${MAX_IMPORT_MB} MB for one policy`
      throw new InputError(`${name} is larger than a project file may be: ${limits}.`)
    }
    let start = 0
    for (let end = piece.indexOf(LINE_FEED); end >= 0; end = piece.indexOf(LINE_FEED, start)) {
      yield Buffer.concat([...pending, piece.subarray(start, end)]).toString()
      pending = []
      start = end + 1
      lineSize = piece.length - start
    }
    pending.push(piece.subarray(start))
  }
  if (lineSize > 0) yield Buffer.concat(pending).toString()
}

function checked<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(value)
  const issue = error?.issues[0]
  if (issue) throw new Fault([issue.path.join('.'), issue.message].filter(Boolean).join(': '))
  return data as z.output<Schema>
}

function begin(name: string, first: { format?: unknown }): ProjectCopy {
  if (typeof first.format === 'number' && first.format > FORMAT) {
    throw new InputError(
      `${name} was written by a newer Leakpath (format ${first.format}; this one reads up to ${FORMAT}). Update Leakpath.`,
    )
  }
  return {
    ...checked(header, first),
    contents: new Map(),
    revisions: [],
    questions: [],
    runs: [],
    acceptances: [],
    marks: [],
    settings: {},
  }
}

function runOf({ result, repair, ...written }: Extract<Entry, { type: 'run' }>, lastNumber: number): RunCopy {
  const run = { ...written, number: written.number ?? lastNumber + 1, repair: repair ? packJson(repair) : null }
  if (run.number <= lastNumber) throw new Fault(`run ${run.number} is out of order`)
  const importedAt = Date.now()
  if (result) return { ...run, ...packResult(result), error: null, importedAt }
  const status = run.error === null ? 'interrupted' : 'failed'
  return { ...run, status, verdict: null, summary: null, witnessLength: null, milliseconds: null, result, importedAt }
}

/** Each entry may refer only to earlier ones. */
function add(copy: ProjectCopy, next: Entry, revisionNumbers: Set<number>): void {
  if (next.type === 'content') {
    const bytes = Buffer.from(next.base64, 'base64')
    if (sha256(bytes) !== next.hash) throw new Fault('a file does not match its checksum')
    copy.contents.set(next.hash, bytes)
  } else if (next.type === 'revision') {
    const lost = next.files.find(({ hash }) => !copy.contents.has(hash))
    if (lost) throw new Fault(`the content of ${lost.name} is missing`)
    const size = next.files.reduce((sum, { hash }) => sum + (copy.contents.get(hash)?.length ?? 0), 0)
    if (size > MAX_IMPORT_MB * 2 ** 20) throw new Fault(`revision ${next.number} is larger than ${MAX_IMPORT_MB} MB`)
    if (next.number <= (copy.revisions.at(-1)?.number ?? 0)) throw new Fault(`revision ${next.number} is out of order`)
    revisionNumbers.add(next.number)
    // An audit that was made elsewhere is made again here before it is relied on.
    copy.revisions.push({ ...next, audit: next.audit && ({ ...next.audit, basis: '' } as AuditRecord) })
  } else if (next.type === 'acceptance') {
    const { type: _, ...acceptance } = next
    copy.acceptances.push(acceptance)
  } else if (next.type === 'settings') {
    copy.settings = next.settings
  } else if (next.type === 'mark') {
    copy.marks.push(next.aim)
  } else if (next.type === 'question') {
    copy.questions.push(next)
  } else if (next.type === 'run') {
    if (!revisionNumbers.has(next.revisionNumber)) throw new Fault(`revision ${next.revisionNumber} is missing`)
    copy.runs.push(runOf(next, copy.runs.at(-1)?.number ?? 0))
  }
}

/** Checks the whole file before anything is stored. */
export async function readProjectFile(file: InputFile, maxBytes = MAX_ARCHIVE_MB * 2 ** 20): Promise<ProjectCopy> {
  const revisionNumbers = new Set<number>()
  let copy: ProjectCopy | undefined
  let isComplete = false
  let line = 0
  try {
    for await (const text of linesOf(file, maxBytes)) {
      line++
      if (isComplete) throw new Fault('it goes on after its end')
      const value = JSON.parse(text)
      if (copy) {
        isComplete = checked(entry, value).type === 'end'
        // Not zod's copy of it, which would lack a parameter named `__proto__`.
        add(copy, value, revisionNumbers)
      } else copy = begin(file.name, value)
    }
    if (!copy || !isComplete) throw new Fault('it is cut short')
    const used = new Set(copy.revisions.flatMap(({ files }) => files.map(({ hash }) => hash)))
    return { ...copy, contents: new Map([...copy.contents].filter(([hash]) => used.has(hash))) }
  } catch (error) {
    const isPacking = String((error as NodeJS.ErrnoException).code).startsWith('Z_')
    if (isPacking) throw new InputError(`${file.name} is cut short or damaged. Nothing was imported.`)
    if (!(error instanceof Fault || error instanceof SyntaxError)) throw error
    const cause = error instanceof Fault ? error.message : 'it is not JSON'
    throw new InputError(`${file.name} is damaged at entry ${line}: ${cause}. Nothing was imported.`)
  }
}
