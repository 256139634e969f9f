import { pipeline } from 'node:stream/promises'
import { createGzip } from 'node:zlib'
import { InputError } from '../../../shared/api/input-error'
import { MAX_ARCHIVE_MB, MAX_IMPORT_MB } from '../../../shared/api/limits'
import type { ProjectCopy } from '../../store/copies'
import { unpackJson } from '../../store/packed-json'
import { FORMAT } from './format'

function* entries({
  contents,
  revisions,
  questions,
  runs,
  acceptances,
  marks,
  settings,
}: ProjectCopy): Generator<object> {
  for (const [hash, bytes] of contents) yield { type: 'content', hash, base64: Buffer.from(bytes).toString('base64') }
  for (const revision of revisions) yield { type: 'revision', ...revision }
  for (const question of questions) yield { type: 'question', ...question }
  // What is left out here follows from the result.
  for (const { status, verdict, summary, witnessLength, milliseconds, importedAt, result, repair, ...run } of runs) {
    yield { type: 'run', ...run, result: result && unpackJson(result), repair: repair && unpackJson(repair) }
  }
  for (const acceptance of acceptances) yield { type: 'acceptance', ...acceptance }
  for (const aim of marks) yield { type: 'mark', aim }
  yield { type: 'settings', settings }
  yield { type: 'end' }
}

/** Refuses to write a file that could not be imported. */
export async function writeProjectFile(copy: ProjectCopy): Promise<Buffer> {
  const { name, notes, createdAt } = copy
  const tooLarge = (limit: string) => new InputError(`${name} is too large to export: a project file holds ${limit}.`)
  function* lines(): Generator<string> {
    yield `${JSON.stringify({ type: 'leakpath-project', format: FORMAT, name, notes, createdAt })}\n`
    let size = 0
    for (const entry of entries(copy)) {
      const line = `${JSON.stringify(entry)}\n`
      size += Buffer.byteLength(line)
      if (size > (MAX_ARCHIVE_MB - 1) * 2 ** 20) throw tooLarge(`${MAX_ARCHIVE_MB} MB before it is packed`)
      yield line
    }
  }
  const chunks: Buffer[] = []
  await pipeline(lines, createGzip(), async (packed) => {
    for await (const chunk of packed) chunks.push(chunk as Buffer)
  })
  const file = Buffer.concat(chunks)
  if (file.length > MAX_IMPORT_MB * 2 ** 20) throw tooLarge(`${MAX_IMPORT_MB} MB`)
  return file
}
