import { type Dirent, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs'
import { isAbsolute, join } from 'node:path'
import { InputError } from '../../shared/api/input-error'
import { MAX_FOLDER_ENTRIES } from '../../shared/api/limits'
import { isHidden } from '../../shared/families/folder'
import { causeOf } from './read-files'

export interface Listing {
  /** Within the folder, with `/` between the parts. */
  readonly paths: string[]
  /** Links to folders that were not followed. */
  readonly links: string[]
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    // Reading it as a file reports the cause.
    return false
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch (error) {
    throw new InputError(`${folder} ${causeOf(error)}. It may hold a part of the policy.`)
  }
}

/** In a firmware dump, an absolute link means a folder of the device, and following it would read this machine's. */
export function listFolder(root: string): Listing {
  const listing: Listing = { paths: [], links: [] }
  const seen = new Set<string>()
  // Linked folders wait, so that a folder which is also there by its own name keeps that name.
  const [folders, linked]: [string[], string[]] = [[''], []]
  for (let prefix = folders.pop(); prefix !== undefined; prefix = folders.pop() ?? linked.shift()) {
    const real = realpathSync(join(root, prefix))
    if (seen.has(real)) continue
    seen.add(real)
    for (const entry of entriesOf(join(root, prefix))) {
      const path = `${prefix}${entry.name}`
      if (isHidden(entry.name)) continue
      if (entry.isDirectory()) folders.push(`${path}/`)
      else if (entry.isSymbolicLink() && isFolder(join(root, path))) {
        if (isAbsolute(readlinkSync(join(root, path)))) listing.links.push(path)
        else linked.push(`${path}/`)
      } else if (entry.isFile() || entry.isSymbolicLink()) listing.paths.push(path)
    }
    if (listing.paths.length + seen.size > MAX_FOLDER_ENTRIES) {
      throw new InputError(`${root} has more than ${MAX_FOLDER_ENTRIES} files. Name a folder nearer to the policy.`)
    }
  }
  return listing
}
