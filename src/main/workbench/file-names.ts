// What a project calls its files. A patch that is saved from the workbench has these names as its paths.

import { basename, resolve } from 'node:path'
import type { GivenFile, InputFile } from '../input/file'

/**
 * A file from a folder goes by its path within that folder, and any other by its own name, so that the same files are one
 * revision however they came. The paths from several folders begin with the folder's name.
 */
export function namedForProject(files: readonly GivenFile[]): InputFile[] {
  const hasOneFolder = new Set(files.flatMap(({ folder }) => folder ?? [])).size === 1
  const names = files.map(({ name, folder }) => {
    if (folder === undefined) return basename(name)
    const within = name.slice(folder.length + 1)
    return hasOneFolder ? within : `${basename(resolve(folder))}/${within}`
  })
  const areDistinct = new Set(names).size === names.length
  return files.map(({ folder: _, ...file }, at) => ({ ...file, name: areDistinct ? (names[at] as string) : file.name }))
}

/** The files of `old` that none of `added` stands for, and those. A file that is given alone has lost its subfolder. */
export function replacing(old: readonly InputFile[], added: readonly InputFile[]): InputFile[] {
  const named = added.map((file) => {
    const namesakes = old.filter(({ name }) => basename(name) === file.name)
    return namesakes.length === 1 ? { ...file, name: (namesakes[0] as InputFile).name } : file
  })
  return [...old.filter(({ name }) => !named.some((file) => file.name === name)), ...named]
}
