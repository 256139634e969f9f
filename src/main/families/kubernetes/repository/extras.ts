// Tests, examples and scripts lie in a repository beside what it installs. They are still analysed, but the install is
// also looked at without them, so a wrong guess here changes only the order and the wording of what is found.

import { folderOf } from '../../../../shared/families/kubernetes/repository'
import { isInstaller } from '../manifests/installers'
import { environmentOf } from './environments'
import { isGrantOrWorkload } from './kinds'
import type { Root } from './roots'
import { within } from './tree'
import { groupOf, kindOf } from './values'

const EXTRA =
  /^_?((.+[-_])?(tests|e2e|testdata|fixtures|examples|samples)|(e2e|test)[-_].+|test|testing|example|sample|demos?|docs?|documentation|hack|playground|tutorials?)$/i
/** In these, `test` or `docs` is the name of something that runs. */
const HOLDS_INSTALLS = /^(clusters|envs|environments|overlays|tenants|teams|namespaces|projects|apps|services|charts)$/i

/** The folder of tests or the like that this one is, or lies in. */
export function extraFolderOf(folder: string): string | undefined {
  const names = folder.split('/')
  const at = names.findIndex((name, place) => EXTRA.test(name) && !HOLDS_INSTALLS.test(names[place - 1] ?? ''))
  return at < 0 ? undefined : names.slice(0, at + 1).join('/')
}

function installsSomething({ parts }: Root): boolean {
  const kinds = parts.flatMap(({ items }) => items.map(({ value }) => [groupOf(value), kindOf(value)] as const))
  return (
    parts.some(({ gaps }) => gaps.length > 0) ||
    kinds.some(([group, kind]) => (isGrantOrWorkload(kind) && !kind.endsWith('Role')) || isInstaller(group, kind))
  )
}

/** Whether there is an install to set them apart from. */
export function hasInstall(roots: readonly Root[]): boolean {
  return roots.some((root) => !extraFolderOf(root.path) && installsSomething(root))
}

/** What Flux or Argo CD installs is no extra, and neither is `test/` beside `prod/`. */
export function extraFoldersOf(roots: readonly Root[]): Map<Root, string> {
  if (!hasInstall(roots)) return new Map()
  const isEnvironment = (folder: string): boolean =>
    /(^|\/)test(ing)?$/i.test(folder) &&
    roots.some(({ path }) => {
      const name = extraFolderOf(path) ? undefined : environmentOf(path)?.name
      return name !== undefined && `${path}/`.startsWith(`${within(folderOf(folder), name)}/`)
    })
  return new Map(
    roots.flatMap((root) => {
      const folder = root.cluster ? undefined : extraFolderOf(root.path)
      return folder === undefined || isEnvironment(folder) ? [] : [[root, folder] as const]
    }),
  )
}
