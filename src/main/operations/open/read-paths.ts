import { statSync } from 'node:fs'
import { join } from 'node:path'
import type { Gap } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import { MAX_IMPORT_FILES } from '../../../shared/api/limits'
import {
  isHiddenPath,
  mayHoldPolicy,
  pickFromFolder,
  repositoryFamily,
  unopened,
} from '../../../shared/families/folder'
import { digestOfFile, digestOfLink } from '../../input/digest'
import type { GivenFile } from '../../input/file'
import { MOST_BYTES } from '../../input/intake'
import { isFolder, type Listing, listFolder } from '../../input/list-folder'
import { readFile, STANDARD_INPUT } from '../../input/read-files'
import { notesFile } from './gather'
import { slimmerFor } from './slimming'

interface Wanted {
  readonly path: string
  readonly within?: { readonly folder: string; readonly path: string }
  /** Where it is noted if it cannot be read. Without this, that is an error. */
  readonly gaps?: Gap[]
}

/** Nothing outside a folder may reach the programs that render it. */
function listed(folder: string): Listing {
  const inside = listFolder(folder, true)
  const isRendered = inside.paths.some((path) => repositoryFamily().repository?.isRendering(path))
  return isRendered || inside.links.length === 0 ? inside : listFolder(folder)
}

function sizeOf({ path, gaps }: Wanted): number {
  return gaps ? (statSync(path, { throwIfNoEntry: false })?.size ?? 0) : -1
}

/** Reads the named files, and from each named folder those that may be part of a policy. */
export function readPaths(paths: readonly string[]): GivenFile[] {
  const notes: (() => GivenFile[])[] = []
  const wanted = paths.flatMap((path): Wanted[] => {
    if (path === STANDARD_INPUT || !isFolder(path)) return [{ path }]
    const folder = path.replace(/(?<=.)[\\/]+$/, '')
    const { paths: found, links } = listed(folder)
    const { paths: picked, dispensable, note } = pickFromFolder(folder, found)
    const gaps = links
      .filter((link) => isFolder(join(folder, link)) || mayHoldPolicy(link))
      .map((link) =>
        unopened(
          'link',
          link,
          `The link ${link} leads out of the folder, and is not followed.`,
          digestOfLink(join(folder, link)),
        ),
      )
    notes.push(() =>
      note || gaps.length > 0 ? [{ ...notesFile(folder, { assumptions: note ? [note] : [], gaps }), folder }] : [],
    )
    return picked.map((each) => ({
      path: join(folder, each),
      within: { folder, path: each },
      ...(dispensable?.has(each) && { gaps }),
    }))
  })
  const distinct = [...new Map(wanted.map((each) => [each.path, each])).values()]
  if (distinct.length > MAX_IMPORT_FILES) throw new InputError(`A policy may have up to ${MAX_IMPORT_FILES} files.`)
  const [files, sizes] = [new Map<Wanted, GivenFile>(), new Map(distinct.map((each) => [each, sizeOf(each)]))]
  let room = MOST_BYTES
  // The largest come last, so that they take no room from the others.
  for (const each of distinct.toSorted((a, b) => (sizes.get(a) as number) - (sizes.get(b) as number))) {
    const { path, within, gaps } = each
    try {
      const file = readFile(path, room, slimmerFor)
      room -= file.bytes.length
      files.set(each, within ? { ...file, name: `${within.folder}/${within.path}`, folder: within.folder } : file)
    } catch (error) {
      if (!(error instanceof InputError && gaps && within)) throw error
      if (mayHoldPolicy(within.path) && !isHiddenPath(within.path))
        gaps.push(unopened('file', within.path, error.message, digestOfFile(path)))
    }
  }
  return [...distinct.flatMap((each) => files.get(each) ?? []), ...notes.flatMap((note) => note())]
}
