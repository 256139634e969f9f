import { InputError } from '../api/input-error'
import { plural } from '../reports/words'
import { FAMILIES, familyOf, MODEL_KIND } from '.'
import type { Family } from './family'
import { isNamedAsSteps } from './steps'

const TABLE_NAME = /\.(csv|tsv|xlsx)$/i
const MOST_NAMED = 5

export interface Picked {
  /** Absent for a folder of one file whose name says nothing, and where only the files' content can tell. */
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

function familyIn(folder: string, paths: readonly string[], families: readonly Family[]): Family | undefined {
  for (const level of ['surely', 'perhaps'] as const) {
    const claims = families.flatMap((family) => {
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

function isNamedFor({ fileNames, takesTables, takesSteps }: Family, path: string): boolean {
  return (
    Object.values(fileNames).some((pattern) => pattern.test(path)) ||
    (takesTables && TABLE_NAME.test(path)) ||
    (takesSteps === true && isNamedAsSteps(path))
  )
}

/** Whether the file at this path is, by its content, one of that family's. */
export type IsOfFamily = (path: string, family: Family) => boolean

/** The families to whose policy the folder's `.acm` files may add steps. Where there is none, those are a model. */
function takersOfSteps(paths: readonly string[], isOfFamily: IsOfFamily = () => true): Family[] {
  if (!paths.some(isNamedAsSteps)) return []
  return FAMILIES.filter((family) => {
    const { surely, perhaps } = family.fileNames
    return (
      family.takesSteps && paths.some((path) => surely?.test(path) || (perhaps?.test(path) && isOfFamily(path, family)))
    )
  })
}

function picking(all: readonly string[], families: readonly Family[]): Picked {
  const isPicked = (path: string): boolean => families.some((family) => isNamedFor(family, path))
  const others = all.filter((path) => !isPicked(path))
  const [only, other] = families
  const note = `Not read, since they are not named like files of ${only && !other ? only.words.one : 'a policy'}: ${namedInPart(others)}.`
  return { paths: all.filter(isPicked), ...(others.length > 0 && { note }) }
}

/**
 * The files of a folder that are worth reading. A firmware dump has gigabytes, so they are picked by name. Names do not
 * tell a model beside some JSON from steps beside a policy, so both are picked until `isOfFamily` can be given.
 */
export function pickFromFolder(folder: string, given: readonly string[], isOfFamily?: IsOfFamily): Picked {
  const all = given.filter((path) => !path.split('/').some(isHidden)).sort()
  if (all.length === 0) throw new InputError(`${folder} is a folder with no files in it.`)
  const takers = takersOfSteps(all, isOfFamily)
  const others = FAMILIES.filter(({ kind, takesSteps }) => kind !== MODEL_KIND && !takesSteps)
  const hasSteps = takers.length > 0 && !familyIn(folder, all, others)
  if (hasSteps && !isOfFamily) return picking(all, [familyOf(MODEL_KIND), ...takers])
  const family = familyIn(folder, all, hasSteps ? takers : FAMILIES)
  if (!family && all.length === 1) return { paths: all }
  if (!family) {
    throw new InputError(
      `${folder} is a folder in which no file is named like a policy. It has ${namedInPart(all, 4)}. Name the policy's own files.`,
    )
  }
  return { family, ...picking(all, [family]) }
}
