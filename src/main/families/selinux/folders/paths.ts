import type { InputFile } from '../../../input/file'

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

/** With its last slash, or empty. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1)
}

/** For files whose ASCII alone matters. */
export function textOf({ bytes }: InputFile): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1')
}
