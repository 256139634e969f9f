import { join } from 'node:path'
import { namedInPart, pickFromFolder } from '../../../shared/families/folder'
import type { GivenFile } from '../../input/file'
import { isFolder, listFolder } from '../../input/list-folder'
import { readFiles, STANDARD_INPUT } from '../../input/read-files'
import { notesFile } from './gather'
import { slimmerFor } from './slimming'

interface Wanted {
  readonly path: string
  readonly within?: { readonly folder: string; readonly path: string }
}

/** Reads the named files, and from each named folder those that may be part of a policy. */
export function readPaths(paths: readonly string[]): GivenFile[] {
  const notes: GivenFile[] = []
  const wanted = paths.flatMap((path): Wanted[] => {
    if (path === STANDARD_INPUT || !isFolder(path)) return [{ path }]
    const folder = path.replace(/(?<=.)[\\/]+$/, '')
    const { paths: found, links } = listFolder(folder)
    const { paths: picked, note } = pickFromFolder(folder, found)
    const warnings =
      links.length > 0 ? [`Links to folders by an absolute path are not followed: ${namedInPart(links)}.`] : []
    if (note || links.length > 0)
      notes.push({ ...notesFile(folder, { assumptions: note ? [note] : [], warnings }), folder })
    return picked.map((each) => ({ path: join(folder, each), within: { folder, path: each } }))
  })
  const distinct = [...new Map(wanted.map((each) => [each.path, each])).values()]
  const files = readFiles(
    distinct.map(({ path }) => path),
    slimmerFor,
  ).map((file, at): GivenFile => {
    const { within } = distinct[at] as Wanted
    return within ? { ...file, name: `${within.folder}/${within.path}`, folder: within.folder } : file
  })
  return [...files, ...notes]
}
