// All that one starting point puts into a cluster: its own objects, and what Flux and Argo CD install for those.

import type { Gap } from '../../../../shared/api/gaps'
import { folderOf } from '../../../../shared/families/kubernetes/repository'
import { isInstaller } from '../manifests/installers'
import { dependingOn, unreadGap } from '../manifests/unread-gaps'
import { applicationsOf, isApplicationSet } from './application-sets'
import { type Chart, chartAt, otherValuesOf, templatesOf, textOf } from './helm/chart'
import { type Release, render } from './helm/render'
import { type Install, type Installs, isApplication, remoteClusterOf } from './installs'
import { isClusterWide } from './kinds'
import { build } from './kustomize/build'
import { type Kustomization, kustomizationIn, kustomizationsWithin, Loader } from './kustomize/load'
import { namedFiles } from './named-files'
import type { Programs } from './programs'
import { argoOverlay, argoRelease, fluxOverlay, fluxRelease, substituted } from './releases'
import { shown, type Tree, within } from './tree'
import { at, type Dict, dictAt, groupOf, type Item, keyOf, kindOf, namespaceOf, textAt } from './values'

export interface Context {
  readonly tree: Tree
  readonly programs: Programs
  readonly installs: Installs
}

const MANIFEST = /\.(ya?ml|json)$/i
/** A chart may write an Application for itself under an ever longer name. */
const MOST_INSTALLS = 2000
const OF_CHART =
  /^(templates|charts|crds|ci|tests?)\/|^(Chart|requirements|values(\.schema)?|values[-_./].+|.+[-_.]values)\.\w+$/i

export class Expansion {
  readonly items: Item[] = []
  readonly gaps: Gap[] = []
  /** The files that it accounts for. */
  readonly used = new Set<string>()
  /** Of those, the ones that are taken as manifests. */
  readonly read = new Set<string>()
  /** The files and charts that it builds on, as an overlay does on its base. */
  readonly bases = new Set<string>()
  readonly followed = new Set<string>()
  readonly charts: { folder: string; isRendered: boolean; hasDefaults: boolean; switchedOff: readonly string[] }[] = []
  /** What it installs into other clusters, by their names. */
  readonly remote = new Map<string, Expansion>()
  /** The folders that it installs. */
  readonly folders: string[] = []

  constructor(
    private readonly context: Context,
    private readonly done = new Set<string>(),
  ) {}

  addFile(file: string): void {
    this.add(this.itemsOf(file))
  }

  addKustomization(folder: string): void {
    const loader = new Loader(this.context.tree)
    this.add(this.built(loader, loader.folder(folder) as Kustomization))
  }

  addChart(chart: Chart, values: readonly string[]): void {
    for (const file of values) this.used.add(file)
    const items = this.rendered(chart, { values: values.map((file) => this.context.tree.text(file) as string) })
    // This does not take the place of the chart with its defaults.
    this.used.delete(within(chart.folder, 'Chart.yaml'))
    this.add(items)
  }

  private itemsOf(file: string): Item[] {
    this.used.add(file)
    this.read.add(file)
    return this.context.tree.contents(file).objects.map((value) => ({ value, file }))
  }

  private built(loader: Loader, root: Kustomization): readonly Item[] {
    const { items, gaps } = build(this.context.tree, root, this.context.programs)
    for (const file of loader.used) this.used.add(file)
    for (const file of kustomizationsWithin(root).flatMap(({ resources }) => resources))
      if (typeof file === 'string') for (const set of [this.used, this.read, this.bases]) set.add(file)
    this.gaps.push(...loader.gaps, ...gaps)
    return items
  }

  private rendered(chart: Chart, release: Release): readonly Item[] {
    const [{ folder }, { tree, programs }] = [chart, this.context]
    const { items, gaps, isRendered, switchedOff } = render(chart, release, programs)
    const start = within(folder, '')
    const readsFiles = templatesOf(chart).some((path) => textOf(chart.files.get(path)).includes('.Files'))
    const isOwn = (path: string): boolean => OF_CHART.test(path) || (readsFiles && path.startsWith('files/'))
    // Each of the other values files is a starting point, unless something installs the chart with it.
    const others = programs.has('helm') ? otherValuesOf(tree, folder) : []
    for (const file of chart.used.filter((each) => !others.includes(each)))
      if (!file.startsWith(start) || isOwn(file.slice(start.length))) this.used.add(file)
    this.bases.add(within(folder, 'Chart.yaml'))
    this.gaps.push(...gaps)
    this.charts.push({ folder, isRendered, hasDefaults: release.values.length === 0, switchedOff })
    return items
  }

  private add(items: readonly Item[]): void {
    for (const item of items) this.items.push(item)
    for (const item of items.filter(({ value }) => at(value, 'metadata', 'uid') === undefined)) {
      const installers = isApplicationSet(item.value) ? applicationsOf(this.context.tree, item.value) : [item.value]
      const outcomes = (installers ?? []).flatMap((value) => this.follow({ ...item, value }))
      if (outcomes.length > 0 && !outcomes.includes(false)) this.followed.add(keyOf(item.value))
      else if (isInstaller(groupOf(item.value), kindOf(item.value))) this.noteValuesOf(item)
    }
  }

  /** A chart from elsewhere may take its values from files of this folder. */
  private noteValuesOf({ value, file }: Item): void {
    const files = namedFiles(this.context.tree, file, JSON.stringify(value.spec ?? {}).replace(/\$\w+\//g, ''))
    const what = `${file}: this ${kindOf(value)} installs manifests that are not in the input.`
    if (files.length > 0) this.gaps.push(dependingOn(unreadGap('release', keyOf(value), what, ''), files))
  }

  /** For each source that the object installs, whether that is in the folder. */
  private follow(item: Item): boolean[] {
    return this.context.installs.of(item).map((install) => {
      if (!install || this.done.size > MOST_INSTALLS) return false
      const key = JSON.stringify([keyOf(item.value), item.value.spec, install.folder])
      if (this.done.size < this.done.add(key).size) this.in(remoteClusterOf(item.value)).install(item, install)
      return true
    })
  }

  private in(cluster: string | undefined): Expansion {
    if (cluster === undefined) return this
    if (!this.remote.has(cluster)) this.remote.set(cluster, new Expansion(this.context, this.done))
    return this.remote.get(cluster) as Expansion
  }

  private install({ value: object, file }: Item, install: Install): void {
    const { tree } = this.context
    const { folder, source } = install
    const isArgo = isApplication(object)
    this.folders.push(folder)
    const isChart = isArgo ? !!tree.file(within(folder, 'Chart.yaml')) : kindOf(object) === 'HelmRelease'
    const items = isChart ? this.installChart(object, install) : this.installFolder(object, file, install)
    const home = isArgo
      ? textAt(object, 'spec', 'destination', 'namespace')
      : isChart
        ? (textAt(source, 'targetNamespace') ?? namespaceOf(object))
        : undefined
    this.add(
      items.map((item) => {
        const value = substituted(item.value, isArgo ? {} : dictAt(source, 'postBuild'))
        if (home === undefined || namespaceOf(value) || isClusterWide(value)) return { ...item, value }
        return { ...item, value: { ...value, metadata: { ...dictAt(value, 'metadata'), namespace: home } } }
      }),
    )
  }

  private installChart(object: Dict, install: Install): readonly Item[] {
    const { tree } = this.context
    const settings = (isApplication(object) ? argoRelease : fluxRelease)(tree, object, install)
    for (const file of settings.valueFiles) this.used.add(file)
    if (settings.lacksValues) {
      const what = `${keyOf(object)} renders ${shown(install.folder)} with values or changes that are not followed.`
      this.gaps.push(unreadGap('release', keyOf(object), what, JSON.stringify(object.spec)))
    }
    return this.rendered(chartAt(tree, install.folder), settings.release)
  }

  private installFolder(object: Dict, file: string, { folder, source }: Install): readonly Item[] {
    const { tree } = this.context
    const loader = new Loader(tree)
    const isArgo = isApplication(object)
    const own = loader.folder(folder)
    if (isArgo && !own) {
      const paths = at(source, 'directory', 'recurse') === true ? tree.below(folder) : tree.directlyIn(folder)
      return paths.filter((path) => MANIFEST.test(path)).flatMap((path) => this.itemsOf(path))
    }
    // Without a kustomization, Flux takes every YAML file, and each subfolder that has one as a whole.
    const scanned = (inner: string): Kustomization['resources'] => {
      const start = within(inner, '')
      const children = new Set(tree.below(inner).map((path) => start + path.slice(start.length).split('/')[0]))
      return [...children].flatMap((child) => {
        if (!tree.hasFolder(child))
          return /\.ya?ml$/.test(child) && tree.contents(child).objects.length > 0 ? child : []
        if (tree.file(`${child}/Chart.yaml`)) return []
        return kustomizationIn(tree, child) ? (loader.folder(child) ?? []) : scanned(child)
      })
    }
    const overlay = isArgo ? argoOverlay(source) : fluxOverlay(source)
    return this.built(loader, loader.written(overlay, folder, file, keyOf(object), own ? [own] : scanned(folder)))
  }
}

/** The folder that a starting point is called by. Flux keeps its own manifests in a subfolder of the cluster's. */
export function homeOf(file: string): string {
  return folderOf(file).replace(/(^|\/)flux-system$/, '')
}
