import type { Gap } from '../../shared/api/gaps'
import { InputError } from '../../shared/api/input-error'
import { LARGE_FILE_MB, MAX_IMPORT_FILES, MAX_IMPORT_MB, MAX_LISTING_MB } from '../../shared/api/limits'
import type { Upload } from '../../shared/api/schemas'
import { tooLargeToRead } from '../../shared/api/too-large'
import { mayHoldPolicy, pickFromFolder, unopened } from '../../shared/families/folder'
import { NOTES_FILE, printNotes } from '../../shared/families/reading-notes'
import type { Chosen, ChosenFolder } from '../ui/dropped-files'
import { call } from './client'

type Wanted = Omit<Upload, 'base64'> & { content: Blob }

const MB = 2 ** 20
const PIECE_BYTES = MB / 2

function base64Of(name: string, content: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result).split(';base64,')[1] ?? '')
    reader.onerror = () => reject(new InputError(`${name} could not be read.`))
    reader.readAsDataURL(content)
  })
}

async function toUpload({ content, ...place }: Wanted): Promise<Upload> {
  const { name } = place
  if (content.size < LARGE_FILE_MB * MB) return { ...place, base64: await base64Of(name, content) }
  const id = await call('files.begin', { name, size: content.size })
  let sending: Promise<unknown> | undefined
  for (let at = 0; at < content.size; at += PIECE_BYTES) {
    // The next piece is read while the last is on its way.
    const [base64] = await Promise.all([base64Of(name, content.slice(at, at + PIECE_BYTES)), sending])
    sending = call('files.send', { id, base64 })
  }
  await sending
  return { ...place, base64: '', sent: id }
}

async function wantedIn({ name: folder, list }: ChosenFolder): Promise<Wanted[]> {
  const files = await list()
  const { paths, dispensable, note } = pickFromFolder(folder, [...files.keys()])
  const contents = await Promise.all(
    paths.map((path) =>
      files
        .get(path)?.()
        .catch(() => undefined),
    ),
  )
  const gaps: Gap[] = []
  const wanted = paths.flatMap((path, at): Wanted | [] => {
    const [name, content] = [`${folder}/${path}`, contents[at]]
    const mostMb = mayHoldPolicy(path) ? MAX_LISTING_MB : LARGE_FILE_MB
    if (content && !(dispensable?.has(path) && content.size > mostMb * MB)) return { name, folder, content }
    const cause = `${name} ${content ? `is larger than ${mostMb} MB` : 'could not be read'}.`
    if (!dispensable?.has(path)) throw new InputError(cause)
    if (mayHoldPolicy(path)) gaps.push(unopened('file', path, cause, String(content?.size ?? 0)))
    return []
  })
  const notes = printNotes({ assumptions: note ? [note] : [], gaps })
  return [...wanted, ...(notes ? [{ name: `${folder}/${NOTES_FILE}`, folder, content: new Blob([notes]) }] : [])]
}

export async function toUploads(chosen: readonly Chosen[]): Promise<Upload[]> {
  const groups = chosen.map((each) => (each instanceof File ? [{ name: each.name, content: each }] : wantedIn(each)))
  const files: Wanted[] = (await Promise.all(groups)).flat()
  if (files.length === 0) throw new InputError('There is no file in what was dropped.')
  if (files.length > MAX_IMPORT_FILES) throw new InputError(`A policy may have up to ${MAX_IMPORT_FILES} files.`)
  const sizes = files.map(({ content }) => content.size)
  const sum = (numbers: number[]): number => numbers.reduce((total, size) => total + size, 0)
  if (sum(sizes) > MAX_LISTING_MB * MB)
    throw tooLargeToRead(files.length > 1 ? 'The files are' : `${files[0]?.name} is`)
  if (sum(sizes.filter((size) => size < LARGE_FILE_MB * MB)) > MAX_IMPORT_MB * MB)
    throw new InputError(`The files are larger than ${MAX_IMPORT_MB} MB together.`)
  return Promise.all(files.map(toUpload))
}
