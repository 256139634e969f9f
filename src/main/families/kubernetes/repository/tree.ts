// A folder as it was picked: in memory, so that no path in it can lead anywhere else.

import { posix } from 'node:path'
import { InputError } from '../../../../shared/api/input-error'
import { folderOf, foldersAbove } from '../../../../shared/families/kubernetes/repository'
import type { Source } from '../../../../shared/language/span'
import type { InputFile } from '../../../input/file'
import { decodeVerbatim } from '../../../input/text'
import { memoize } from '../../collections'
import { objectsIn } from '../manifests/documents'
import { unreadIn } from '../manifests/unread'
import { documentsOf } from '../manifests/yaml'
import { type Dict, isDict, plainValue, type Value } from './values'

/** A larger file is a listing. It is read as it is, and no kustomization is applied to it. */
const MOST_BYTES_LOOKED_INTO = 8 * 2 ** 20

export interface Contents {
  readonly objects: readonly Dict[]
  /** Whether a document of no kind has rules, bindings or pods. */
  readonly hasLooseGrants?: boolean
  /** The first, where some of it does not parse. */
  readonly fault?: InputError
}

export function contentsOf(source: Source): Contents {
  const objects: Dict[] = []
  let [hasLooseGrants, fault]: [boolean, InputError?] = [false]
  const note = (error: InputError): void => {
    fault ??= error
  }
  for (const { object, kind, group } of objectsIn(source, note)) {
    const { node } = object
    if (kind === undefined) hasLooseGrants ||= !!node && unreadIn(node) !== undefined
    const value = kind && node && plainValue(node)
    if (kind && isDict(value))
      objects.push({ ...(group !== undefined && { apiVersion: group ? `${group}/v1` : 'v1' }), ...value, kind })
  }
  return { objects, hasLooseGrants, fault }
}

/** Nothing where the text does not parse. */
export function documentsIn(text: string): Value[] | undefined {
  const source = { name: '', text }
  try {
    return Array.from(documentsOf(source), plainValue).filter((value) => value !== null)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

export function dictIn(text: string | undefined): Dict | undefined {
  const [first = {}] = (text === undefined ? undefined : documentsIn(text)) ?? [null]
  return isDict(first) ? first : undefined
}

/** The path within the folder, or nothing for an address, or a path that leads out of it. */
export function resolved(folder: string, path: string): string | undefined {
  if (/^[/\\]|:\/\/|^git@|^[a-z]:/i.test(path)) return undefined
  const joined = posix.join(folder, path).replace(/\/$/, '')
  return /^\.\.(\/|$)/.test(joined) ? undefined : joined.replace(/^\.$/, '')
}

export function within(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`
}

/** How a folder is called in ids and messages. */
export function shown(folder: string): string {
  return folder || '.'
}

export class Tree {
  private readonly files: ReadonlyMap<string, InputFile>
  private readonly folders = new Map<string, string[]>()

  constructor(files: readonly InputFile[]) {
    this.files = new Map(files.map((file) => [file.name, file]))
    for (const { name } of files)
      for (const folder of foldersAbove(name))
        (this.folders.get(folder) ?? this.folders.set(folder, []).get(folder))?.push(name)
  }

  /** Nothing for a file that is absent, or is no text. */
  readonly text = memoize((path: string): string | undefined => {
    const file = this.files.get(path)
    try {
      return file && decodeVerbatim(file)
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  })

  readonly contents = memoize((path: string): Contents => {
    try {
      return this.isLarge(path) ? { objects: [] } : contentsOf({ name: path, text: this.textOrThrow(path) })
    } catch (error) {
      if (error instanceof InputError) return { objects: [], fault: error }
      throw error
    }
  })

  file(path: string): InputFile | undefined {
    return this.files.get(path)
  }

  bytes(path: string): Uint8Array {
    return this.files.get(path)?.bytes ?? new Uint8Array()
  }

  isLarge(path: string): boolean {
    return this.bytes(path).length > MOST_BYTES_LOOKED_INTO
  }

  hasFolder(path: string): boolean {
    return this.folders.has(path)
  }

  /** At any depth. */
  below(folder: string): readonly string[] {
    return this.folders.get(folder) ?? []
  }

  directlyIn(folder: string): string[] {
    return this.below(folder).filter((path) => folderOf(path) === folder)
  }

  private textOrThrow(path: string): string {
    return this.text(path) ?? decodeVerbatim(this.files.get(path) as InputFile)
  }
}
