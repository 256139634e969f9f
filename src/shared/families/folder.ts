import { InputError } from '../api/input-error'
import { plural } from '../reports/words'
import { FAMILIES } from '.'
import type { Family } from './family'

const TABLE_NAME = /\.(csv|tsv|xlsx)$/i
const MOST_NAMED = 5

export interface Picked {
  /** Absent for a folder of one file whose name says nothing. */
  readonly family?: Family
  /** Within the folder, in the order in which they are read. */
  readonly paths: readonly string[]
  /** Names the other files, where there are any. */
  readonly note?: string
}

/** Version control and packages keep copies of their own, which are no part of the policy. */
export function isHidden(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || name === '__MACOSX'
}

export function namedInPart(paths: readonly string[], most: number = MOST_NAMED): string {
  const more = paths.length - most
  return `${paths.slice(0, most).join(', ')}${more > 0 ? ` and ${plural(more, 'more file')}` : ''}`
}

function familyIn(folder: string, paths: readonly string[]): Family | undefined {
  for (const level of ['surely', 'perhaps'] as const) {
    const claims = FAMILIES.flatMap((family) => {
      const path = paths.find((each) => family.fileNames[level]?.test(each))
      return path === undefined ? [] : [{ family, named: `${family.words.one} (${path})` }]
    })
    const [first, second] = claims
    if (first && second) {
      throw new InputError(`${folder} holds both ${first.named} and ${second.named}. Open a folder with one of them.`)
    }
    if (first) return first.family
  }
  return undefined
}

/** The files of a folder that are worth reading. A firmware dump has gigabytes, so they are picked by name. */
export function pickFromFolder(folder: string, given: readonly string[]): Picked {
  const all = given.filter((path) => !path.split('/').some(isHidden)).sort()
  if (all.length === 0) throw new InputError(`${folder} is a folder with no files in it.`)
  const family = familyIn(folder, all)
  if (!family && all.length === 1) return { paths: all }
  if (!family) {
    throw new InputError(
      `${folder} is a folder in which no file is named like a policy. It has ${namedInPart(all, 4)}. Name the policy's own files.`,
    )
  }
  const patterns = [...Object.values(family.fileNames), ...(family.takesTables ? [TABLE_NAME] : [])]
  const isPicked = (path: string): boolean => patterns.some((pattern) => pattern.test(path))
  const others = all.filter((path) => !isPicked(path))
  const note = `Not read, since they are not named like files of ${family.words.one}: ${namedInPart(others)}.`
  return { family, paths: all.filter(isPicked), ...(others.length > 0 && { note }) }
}
