// The starting points of a folder: the kustomizations, charts and manifests that nothing else in it applies.

import { isHiddenPath } from '../../../../shared/families/folder'
import { folderOf, KUSTOMIZATION } from '../../../../shared/families/kubernetes/repository'
import { byName, groupBy } from '../../collections'
import { hasObjects } from '../detect'
import { isEnvironmentFile } from './environments'
import { type Context, Expansion, homeOf } from './expansion'
import { chartAt, chartFolders, otherValuesOf } from './helm/chart'
import { Installs } from './installs'
import { Loader } from './kustomize/load'
import { Programs } from './programs'
import { shown, type Tree, within } from './tree'

export interface Root {
  readonly name: string
  /** Its folder, or the values file that sets it apart. */
  readonly path: string
  readonly isPlain: boolean
  /** The other cluster that Flux or Argo CD installs it into. */
  readonly cluster?: string
  readonly parts: readonly Expansion[]
}

interface Start extends Omit<Root, 'parts'> {
  readonly file: string
  /** Whether it may install other starting points. Those that may are expanded first, so that no work is done twice. */
  readonly mayInstall: boolean
  begin(expansion: Expansion): void
}

const INSTALLS = /toolkit\.fluxcd\.io\/v|\bkind\W+Application(Set)?\b/

function isManifestFile(tree: Tree, path: string): boolean {
  if (!/\.(ya?ml|json)$/i.test(path) || KUSTOMIZATION.test(path) || !hasObjects(tree.text(path) ?? '')) return false
  return tree.isLarge(path) || tree.contents(path).objects.length > 0
}

/** `inner` has the files that some kustomization names. */
function kustomizations(tree: Tree): { starts: Start[]; inner: Set<string> } {
  const all = tree
    .below('')
    .filter((path) => KUSTOMIZATION.test(path))
    .map((file) => {
      const loader = new Loader(tree)
      loader.folder(folderOf(file))
      return { file, used: [...loader.used] }
    })
  const inner = new Set(all.flatMap(({ file, used }) => used.filter((each) => each !== file)))
  // A base comes last, and is a starting point only if nothing has applied it by then.
  const starts = all
    .sort((a, b) => Number(inner.has(a.file)) - Number(inner.has(b.file)))
    .map(
      ({ file, used }): Start => ({
        ...{ file, name: shown(homeOf(file)), path: homeOf(file), isPlain: false },
        mayInstall: used.some((each) => INSTALLS.test(tree.text(each) ?? '')),
        begin: (expansion) => expansion.addKustomization(folderOf(file)),
      }),
    )
  return { starts, inner }
}

function charts({ tree, programs }: Context): Start[] {
  return chartFolders(tree).flatMap((folder) => {
    const chart = chartAt(tree, folder)
    if (chart.isLibrary) return []
    const mayInstall = chart.used.some((each) => INSTALLS.test(tree.text(each) ?? ''))
    const others = programs.has('helm') ? otherValuesOf(tree, folder) : []
    return [[], ...others.map((path) => [path])].map((values): Start => {
      const [path = folder] = values
      const [file = within(folder, 'Chart.yaml')] = values
      const begin = (expansion: Expansion): void => expansion.addChart(chart, values)
      return { file, name: shown(path), path, isPlain: false, mayInstall, begin }
    })
  })
}

function manifests(tree: Tree, paths: readonly string[]): Start[] {
  const isOperator = (path: string): boolean =>
    tree.contents(path).objects.some(({ kind }) => kind === 'ClusterServiceVersion')
  const operators = groupBy(paths.filter(isOperator), folderOf)
  // Of equal routes, an answer shows the first, which should be in the latest version.
  const latestFirst = paths.filter(isOperator).sort((a, b) => byName(b, a))
  return [...latestFirst, ...paths.filter((path) => !isOperator(path))].map((file) => {
    // Several versions of an operator may lie side by side.
    const isApart = isEnvironmentFile(file) || (isOperator(file) && operators.get(folderOf(file))?.length !== 1)
    const path = isApart ? file : folderOf(file)
    const begin = (expansion: Expansion): void => expansion.addFile(file)
    return { file, name: shown(path), path, isPlain: true, mayInstall: INSTALLS.test(tree.text(file) ?? ''), begin }
  })
}

function withRemotes(expansion: Expansion): Expansion[] {
  return [expansion, ...[...expansion.remote.values()].flatMap(withRemotes)]
}

function remoteRoots(expansion: Expansion): Root[] {
  return [...expansion.remote].flatMap(([cluster, part]) => {
    const [path = ''] = part.folders
    return [{ name: shown(path), path, isPlain: false, cluster, parts: [part] }, ...remoteRoots(part)]
  })
}

export function rootsIn(tree: Tree, folderName: string): Root[] {
  const ofCharts = chartFolders(tree).flatMap((folder) => ['templates/', 'charts/'].map((each) => within(folder, each)))
  const paths = tree
    .below('')
    .filter((path) => !ofCharts.some((each) => path.startsWith(each)) && isManifestFile(tree, path))
  const written = paths.flatMap((file) => tree.contents(file).objects.map((value) => ({ value, file })))
  const context: Context = { tree, programs: new Programs(), installs: new Installs(tree, folderName, written) }
  const { starts: overlays, inner } = kustomizations(tree)
  const starts = [...overlays, ...charts(context), ...manifests(tree, paths)].filter(({ file }) => !isHiddenPath(file))

  const isFirst = ({ mayInstall, file }: Start): boolean => mayInstall && !inner.has(file)
  const order = [...starts.filter(isFirst), ...starts.filter((each) => !isFirst(each))]
  const expanded = new Map<Start, Expansion>()
  const used = new Set<string>()
  for (const start of order) {
    if (used.has(start.file)) continue
    const expansion = new Expansion(context)
    start.begin(expansion)
    const own = new Set(withRemotes(expansion).flatMap((each) => [...each.used]))
    own.delete(start.file)
    for (const file of own) used.add(file)
    // One that was expanded early may turn out to be installed by this one.
    for (const earlier of own.size > 0 ? expanded.keys() : []) if (own.has(earlier.file)) expanded.delete(earlier)
    expanded.set(start, expansion)
  }
  const kept = [...expanded]
  const grouped = groupBy(kept, ([{ path }]) => path)
  return [
    ...[...grouped.values()].map((all): Root => {
      const [[{ name, path }]] = all as [[Start, Expansion]]
      return {
        name,
        path,
        isPlain: all.every(([{ isPlain }]) => isPlain),
        parts: all.map(([, expansion]) => expansion),
      }
    }),
    ...kept.flatMap(([, expansion]) => remoteRoots(expansion)),
  ]
}
