import { FILE_FAMILIES } from '../../families'
import type { InputFile } from '../../input/file'
import { readFileOrFolder } from '../../input/read-files'

export function readWholePolicy(path: string): InputFile[] {
  return readFileOrFolder(
    path,
    FILE_FAMILIES.flatMap(({ extensions }) => extensions),
  )
}
