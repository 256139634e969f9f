import { InputError } from '../../shared/api/input-error'
import { MAX_IMPORT_FILES, MAX_IMPORT_MB } from '../../shared/api/limits'
import type { Upload } from '../../shared/api/schemas'
import { pickFromFolder } from '../../shared/families/folder'
import { NOTES_FILE, printNotes } from '../../shared/families/reading-notes'
import type { Chosen, ChosenFolder } from '../ui/dropped-files'

type Wanted = Omit<Upload, 'base64'> & { content: Blob }

function toUpload({ content, ...place }: Wanted): Promise<Upload> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve({ ...place, base64: String(reader.result).split(';base64,')[1] ?? '' })
    reader.onerror = () => reject(new InputError(`${place.name} could not be read.`))
    reader.readAsDataURL(content)
  })
}

async function wantedIn({ name: folder, list }: ChosenFolder): Promise<Wanted[]> {
  const files = await list()
  const { paths, note } = pickFromFolder(folder, [...files.keys()])
  if (note) files.set(NOTES_FILE, async () => new File([printNotes({ assumptions: [note] })], NOTES_FILE))
  return Promise.all(
    [...paths, ...(note ? [NOTES_FILE] : [])].map(async (path) => {
      const name = `${folder}/${path}`
      const content = await files
        .get(path)?.()
        .catch(() => undefined)
      if (!content) throw new InputError(`${name} could not be read.`)
      return { name, folder, content }
    }),
  )
}

export async function toUploads(chosen: readonly Chosen[]): Promise<Upload[]> {
  const groups = chosen.map((each) => (each instanceof File ? [{ name: each.name, content: each }] : wantedIn(each)))
  const files: Wanted[] = (await Promise.all(groups)).flat()
  if (files.length === 0) throw new InputError('There is no file in what was dropped.')
  if (files.length > MAX_IMPORT_FILES) throw new InputError(`A policy may have up to ${MAX_IMPORT_FILES} files.`)
  if (files.reduce((sum, { content }) => sum + content.size, 0) > MAX_IMPORT_MB * 2 ** 20) {
    throw new InputError(`The files are larger than ${MAX_IMPORT_MB} MB together.`)
  }
  return Promise.all(files.map(toUpload))
}
