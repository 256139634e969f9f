import type { Revision } from '../api/records'
import type { ParsedFile } from '../language/parse/parse'
import { familyOf } from '.'

/** In a folder and in a project, a file of added steps is known by its name, since its text may be half written. */
export function isNamedAsSteps(name: string): boolean {
  return /\.acm$/i.test(name)
}

export function namedAsSteps(name: string): string {
  return isNamedAsSteps(name) ? name : `${name}.acm`
}

/** The commands of a file that are steps by themselves. */
export function stepNamesIn({ items }: ParsedFile): string[] {
  return items.flatMap((item) => (item.kind === 'command' && !item.internal ? item.name.text : []))
}

/** The names of the revision's files that add steps to its policy. */
export function stepsFilesOf({ kind, files }: Revision): string[] {
  return familyOf(kind).takesSteps ? files.map(({ name }) => name).filter(isNamedAsSteps) : []
}
