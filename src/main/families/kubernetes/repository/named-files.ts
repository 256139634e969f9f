// What is not evaluated may still name files of the folder: imports, values and settings. A change to those is one to it.

import { folderOf, foldersAbove, TERRAFORM_VALUES } from '../../../../shared/families/kubernetes/repository'
import { resolved, type Tree } from './tree'

const PATH = /[\w@.+/-]{1,300}/g
/** The files of one folder are one program in these languages. */
const OF_PACKAGE = /\.(tf|cue)$/

/** A path may start from the file's own folder or from any above it. */
function namedIn(tree: Tree, file: string, text: string): string[] {
  const words = [...new Set(text.match(PATH))].filter((word) => /\w\.\w+$/.test(word))
  const named = words.flatMap((word) => {
    const places = foldersAbove(file).map((folder) => resolved(folder, word.replace(/^\//, '')))
    return places.find((path) => path !== undefined && tree.file(path)) ?? []
  })
  const [ending] = OF_PACKAGE.exec(file) ?? []
  const beside = ending ? tree.directlyIn(folderOf(file)).filter((path) => path.endsWith(ending)) : []
  // The command line says which of these Terraform takes, so any may count.
  const values = ending === '.tf' ? tree.below('').filter((path) => TERRAFORM_VALUES.test(path)) : []
  return [...named, ...beside, ...values]
}

/** The bytes of the files that `text` names from `file`, and of those that these name. Manifests are read on their own. */
export function namedFiles(tree: Tree, file: string, text: string): Uint8Array[] {
  const isUnread = (path: string): boolean =>
    path !== file && !(/\.(ya?ml|json)$/i.test(path) && tree.contents(path).objects.some((each) => each.metadata))
  const found = new Set(namedIn(tree, file, text).filter(isUnread))
  for (const path of found)
    for (const further of namedIn(tree, path, tree.isLarge(path) ? '' : (tree.text(path) ?? '')))
      if (isUnread(further)) found.add(further)
  return [...found].sort().map((path) => tree.bytes(path))
}
