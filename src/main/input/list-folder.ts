import { type Dirent, existsSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs'
import { isAbsolute, join, sep } from 'node:path'
import { InputError } from '../../shared/api/input-error'
import { MAX_FOLDER_ENTRIES } from '../../shared/api/limits'
import { isHiddenPath, isOfTools } from '../../shared/families/folder'
import { causeOf } from './read-files'

export interface Listing {
  /** Within the folder, with `/` between the parts. */
  readonly paths: string[]
  /** The links that were not followed. */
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

function entriesOf(folder: string, isHidden: boolean): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch (error) {
    if (isHidden) return []
    throw new InputError(`${folder} ${causeOf(error)}. It may hold a part of the policy.`)
  }
}

function isWithin(root: string, path: string): boolean {
  const real = realpathSync(path)
  return real === root || real.startsWith(root.endsWith(sep) ? root : root + sep)
}

/** In a firmware dump, an absolute link means a folder of the device, which is listed by its own name or holds no files. */
function isOfDevice(root: string, target: string): boolean {
  return /^\/(sys|proc|dev)(\/|$)/.test(target) || (target !== '/' && isFolder(join(root, target)))
}

/** An absolute link to a folder is never followed. With `staysInside`, nor is any link that leads out of the root. */
export function listFolder(root: string, staysInside = false): Listing {
  const listing: Listing = { paths: [], links: [] }
  const [seen, realRoot] = [new Set<string>(), realpathSync(root)]
  // Linked folders wait, so that a folder which is also there by its own name keeps that name.
  const [folders, linked]: [string[], string[]] = [[''], []]
  const addLink = (path: string): void => {
    const whole = join(root, path)
    const target = readlinkSync(whole)
    const isOutside = existsSync(whole) && !isWithin(realRoot, whole)
    if (isFolder(whole) && isAbsolute(target)) {
      if (isOutside && !isOfDevice(root, target)) listing.links.push(path)
    } else if (isOutside && staysInside) listing.links.push(path)
    else if (isFolder(whole)) linked.push(`${path}/`)
    else if (!existsSync(whole) || statSync(whole).isFile()) listing.paths.push(path)
  }
  for (let prefix = folders.pop(); prefix !== undefined; prefix = folders.pop() ?? linked.shift()) {
    const real = realpathSync(join(root, prefix))
    if (seen.has(real)) continue
    seen.add(real)
    for (const entry of entriesOf(join(root, prefix), isHiddenPath(prefix))) {
      const path = `${prefix}${entry.name}`
      if (isOfTools(entry.name)) continue
      if (entry.isDirectory()) folders.push(`${path}/`)
      else if (entry.isFile()) listing.paths.push(path)
      else if (entry.isSymbolicLink() && !isHiddenPath(path)) addLink(path)
    }
    if (listing.paths.length + seen.size > MAX_FOLDER_ENTRIES) {
      throw new InputError(`${root} has more than ${MAX_FOLDER_ENTRIES} files. Name a folder nearer to the policy.`)
    }
  }
  return listing
}
