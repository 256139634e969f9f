import { InputError } from '../../shared/api/input-error'
import { MAX_IMPORT_FILES, MAX_IMPORT_MB } from '../../shared/api/limits'
import type { Upload } from '../../shared/api/schemas'

function toUpload(file: File): Promise<Upload> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split(';base64,')[1] ?? '' })
    reader.onerror = () => reject(new InputError(`${file.name} could not be read.`))
    reader.readAsDataURL(file)
  })
}

export async function toUploads(files: readonly File[]): Promise<Upload[]> {
  if (files.length === 0) throw new InputError('There are no files in that folder.')
  if (files.length > MAX_IMPORT_FILES) throw new InputError(`A policy may have up to ${MAX_IMPORT_FILES} files.`)
  if (files.reduce((sum, { size }) => sum + size, 0) > MAX_IMPORT_MB * 2 ** 20) {
    throw new InputError(`The files are larger than ${MAX_IMPORT_MB} MB together.`)
  }
  return Promise.all(files.map(toUpload))
}
