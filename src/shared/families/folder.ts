import type { Gap } from '../api/gaps'
import { InputError } from '../api/input-error'
import { plural } from '../reports/words'
import { FAMILIES, familyOf, MODEL_KIND } from '.'
import type { Family } from './family'
import { isNamedAsSteps } from './steps'

const TABLE_NAME = /\.(csv|tsv|xlsx)$/i
const MOST_NAMED = 5
const TOOLS =
  /^(node_modules|__MACOSX|\.[._].*|\.(git|github|gitlab|hg|svn|jj|idea|vscode|cache|terraform|terragrunt-cache|venv|tox|yarn|npm|next|gradle|m2|cargo|local|config|kube|docker|Trash.*))$/
/** A firmware dump has more JSON files than this, and no YAML. */
const MOST_JSON_BESIDE_A_POLICY = 200

export interface Picked {
  /** Absent for a folder of one file whose name says nothing, and where only the files' content can tell. */
  readonly family?: Family
  /** Within the folder, in the order in which they are read. */
  readonly paths: readonly string[]
  /** Of those, the ones of a repository. One that cannot be read is a gap, and does not refuse the folder. */
  readonly dispensable?: ReadonlySet<string>
  /** Names the other files, where there are any. */
  readonly note?: string
}

/** Version control, packages and other tools keep files of their own, which are no part of the policy. */
export function isOfTools(name: string): boolean {
  return TOOLS.test(name)
}

/** Such a file is no part of a policy either, but one of a repository may be used all the same. */
export function isHiddenPath(path: string): boolean {
  return path.split('/').some((name) => name.startsWith('.') || isOfTools(name))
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

function picking(all: readonly string[], families: readonly Family[], more?: ReadonlySet<string>): Picked {
  const isPicked = (path: string): boolean =>
    !!more?.has(path) || (!isHiddenPath(path) && families.some((family) => isNamedFor(family, path)))
  const others = all.filter((path) => !isPicked(path) && !isHiddenPath(path))
  const [only, other] = families
  const note = `Not read, since they are not named like files of ${only && !other ? only.words.one : 'a policy'}: ${namedInPart(others)}.`
  return { paths: all.filter(isPicked), ...(others.length > 0 && { note }) }
}

/**
 * The files of a folder that are worth reading. A firmware dump has gigabytes, so they are picked by name. Names do not
 * tell a model beside some JSON from steps beside a policy, so both are picked until `isOfFamily` can be given.
 */
export function pickByName(folder: string, given: readonly string[], isOfFamily?: IsOfFamily): Picked {
  const all = given.filter((path) => !isHiddenPath(path)).sort()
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

export function repositoryFamily(): Family {
  return FAMILIES.find(({ repository }) => repository) as Family
}

/** The files that would make the folder another family's. */
export function foreignClaims(paths: readonly string[]): string[] {
  const others = FAMILIES.filter(({ repository }) => !repository)
  const claims = (path: string): boolean =>
    others.some(({ fileNames: { surely, perhaps } }) => surely?.test(path) || perhaps?.test(path))
  return paths.filter((path) => !isHiddenPath(path) && claims(path))
}

/** What a repository needs. `rivals` are the families whose files are picked too, until their content is known. */
export function pickRepository(given: readonly string[], rivals: readonly Family[] = []): Picked {
  const family = repositoryFamily()
  const all = given.filter((path) => !path.split('/').some(isOfTools)).sort()
  const own = all.filter((path) => family.fileNames.perhaps?.test(path))
  const dispensable = new Set([...own, ...(family.repository?.companionsIn(all) ?? [])])
  return { family, dispensable, ...picking(all, [family, ...rivals], dispensable) }
}

/** Before any file is read. One stray file must not take a repository for another family, so then both are picked. */
export function pickFromFolder(folder: string, given: readonly string[]): Picked {
  const { fileNames, repository } = repositoryFamily()
  const named = given.filter(
    (path) => !isHiddenPath(path) && (fileNames.perhaps?.test(path) || repository?.isRendering(path)),
  )
  const foreign = foreignClaims(given)
  const isUnlikely =
    foreign.length > 0 && named.length > MOST_JSON_BESIDE_A_POLICY && named.every((path) => /json$/i.test(path))
  if (named.length === 0 || isUnlikely) return pickByName(folder, given)
  const rivals = FAMILIES.filter(({ fileNames: { surely, perhaps } }) =>
    foreign.some((path) => surely?.test(path) || perhaps?.test(path)),
  )
  return pickRepository(given, rivals)
}

/** For a file or a link that could not be opened. `cause` is a whole sentence. */
export function unopened(sort: 'file' | 'link', path: string, cause: string, digest: string): Gap {
  const remedy =
    sort === 'link' ? 'Copy what it leads to into the folder, or name that too.' : 'Make it readable, or take it out.'
  return { id: `${sort}:${path.replace(/[\s*]+/g, '_')}`, what: cause, remedy, digest }
}

/** Whether its name says that a file which could not be opened may have been a part of the policy. */
export function mayHoldPolicy(path: string): boolean {
  return (
    /\.(tpl|tgz)$/i.test(path) ||
    FAMILIES.some((family) => isNamedFor(family, path) || family.repository?.isRendering(path))
  )
}
