// Where a Flux Kustomization or HelmRelease, or an Argo CD Application, takes its manifests from, if that is this folder.

import { foldersAbove } from '../../../../shared/families/kubernetes/repository'
import { groupBy } from '../../collections'
import { resolved, type Tree } from './tree'
import { at, type Dict, dictAt, dictsAt, groupOf, type Item, kindOf, nameOf, textAt } from './values'

interface Reference {
  readonly path: string
  /** The repository's address, where it is known. */
  readonly address?: string
  /** The part of the object that says how it is rendered. */
  readonly source: Dict
}

export interface Install {
  readonly folder: string
  /** Where the paths of the repository start. */
  readonly root: string
  readonly source: Dict
}

/** What `flux bootstrap` calls the repository that it is run on. */
const OWN_SOURCE = 'flux-system'

function plainAddress(address: string | undefined): string | undefined {
  return address
    ?.replace(/^\w+:\/\/|^[^/]*@|(?<=^\w+:\/\/)[^/]*@|(\.git)?\/?$/g, '')
    .replace(':', '/')
    .toLowerCase()
}

export function isFlux(object: Dict): boolean {
  return groupOf(object).endsWith('.toolkit.fluxcd.io') && /^(Kustomization|HelmRelease)$/.test(kindOf(object))
}

export function isApplication(object: Dict): boolean {
  return groupOf(object) === 'argoproj.io' && kindOf(object) === 'Application'
}

/** The other cluster that it installs into, if it does. */
export function remoteClusterOf(object: Dict): string | undefined {
  const name =
    textAt(object, 'spec', 'kubeConfig', 'secretRef', 'name') ??
    textAt(object, 'spec', 'destination', 'name') ??
    textAt(object, 'spec', 'destination', 'server')
  return name === undefined || /^in-cluster$|kubernetes\.default/.test(name) ? undefined : name
}

export class Installs {
  private readonly named: ReadonlyMap<string, Item[]>
  /** A path that is in the folder may be meant in another repository. This one is the address that most such paths have. */
  private readonly address: string | undefined

  /** `written` has every object of the folder's files. `folderName` is the last part of its path. */
  constructor(
    private readonly tree: Tree,
    private readonly folderName: string,
    private readonly written: readonly Item[],
  ) {
    this.named = groupBy(written, ({ value }) => `${kindOf(value)}/${nameOf(value)}`)
    const addresses = written.flatMap(({ value, file }) =>
      this.referencesOf(value, file).flatMap(
        (each) => (each && this.located(each, file)?.folder && each.address) || [],
      ),
    )
    const [commonest] = [...groupBy(addresses, String).values()].sort((a, b) => b.length - a.length)
    this.address = this.addressOf(OWN_SOURCE, '') ?? commonest?.[0]
  }

  /** One for each of its sources. Nothing stands for one that is elsewhere. */
  of({ value, file }: Item): (Install | undefined)[] {
    return this.referencesOf(value, file).map((reference) => {
      const isHere = reference && [undefined, this.address ?? reference.address].includes(reference.address)
      const found = isHere ? this.located(reference, file) : undefined
      // Every repository has a root, so that path shows nothing.
      const isSure = this.address !== undefined && reference?.address === this.address
      const isOwn = isSure || textAt(value, 'spec', 'sourceRef', 'name') === OWN_SOURCE
      return found && (found.folder !== found.root || isOwn) ? found : undefined
    })
  }

  private referencesOf(object: Dict, file: string): (Reference | undefined)[] {
    const spec = dictAt(object, 'spec')
    if (isApplication(object)) {
      const sources = dictsAt(spec, 'sources').filter((each) => !each.ref || each.path || each.chart)
      return (sources.length > 0 ? sources : [dictAt(spec, 'source')]).map((source) => {
        const path = textAt(source, 'path')
        const isRendered = at(source, 'plugin') === undefined && path !== undefined
        return isRendered ? { path, address: plainAddress(textAt(source, 'repoURL')), source } : undefined
      })
    }
    if (!isFlux(object)) return []
    const origin = kindOf(object) === 'HelmRelease' ? dictAt(spec, 'chart', 'spec') : spec
    const [kind, name = ''] = [textAt(origin, 'sourceRef', 'kind'), textAt(origin, 'sourceRef', 'name')]
    const path = textAt(origin, 'chart') ?? textAt(origin, 'path') ?? '.'
    if (kind === 'GitRepository') return [{ path, address: this.addressOf(name, file), source: spec }]
    const copied = kind === 'ExternalArtifact' ? this.copiedFrom(name, path, file) : undefined
    // The repository itself is often pushed as an artifact under that name.
    return [copied ? { ...copied, source: spec } : name === OWN_SOURCE ? { path, source: spec } : undefined]
  }

  /** Of several that each cluster has for itself, the one nearest to `file`. */
  private nearest(items: readonly Item[], file: string): Item[] {
    const shared = (item: Item): number => foldersAbove(file).filter((each) => item.file.startsWith(`${each}/`)).length
    return items.toSorted((a, b) => shared(b) - shared(a))
  }

  private addressOf(source: string, file: string): string | undefined {
    const [repository] = this.nearest(this.named.get(`GitRepository/${source}`) ?? [], file)
    return plainAddress(textAt(repository?.value, 'spec', 'url'))
  }

  /** An ArtifactGenerator copies folders of a repository into an artifact. */
  private copiedFrom(artifact: string, path: string, file: string): Omit<Reference, 'source'> | undefined {
    const generators = this.written.filter(({ value }) => kindOf(value) === 'ArtifactGenerator')
    for (const { value } of this.nearest(generators, file)) {
      const copies = dictsAt(value, 'spec', 'artifacts').flatMap((each) =>
        each.name === artifact ? dictsAt(each, 'copy') : [],
      )
      for (const copy of copies) {
        const [, alias, from] = /^@([^/]+)\/([^*]*)\*\*$/.exec(textAt(copy, 'from') ?? '') ?? []
        const to = textAt(copy, 'to')?.replace(/^@artifact\//, '') ?? ''
        const wanted = `${resolved('', path)}/`
        const source = dictsAt(value, 'spec', 'sources').find((each) => each.alias === alias)
        if (from !== undefined && wanted.startsWith(to) && source?.kind === 'GitRepository')
          return { path: from + wanted.slice(to.length), address: this.addressOf(textAt(source, 'name') ?? '', file) }
      }
    }
    return undefined
  }

  /** The repository's root may be the folder, lie within it, or lie above it. */
  private located({ path, source }: Reference, file: string): Install | undefined {
    const parts = path.split('/')
    const last = parts.indexOf(this.folderName)
    const places = [
      ...foldersAbove(file)
        .reverse()
        .map((root) => ({ root, folder: resolved(root, path.replace(/^\//, '')) })),
      ...(last < 0 ? [] : [{ root: '..', folder: resolved('', parts.slice(last + 1).join('/')) }]),
    ]
    const found = places.find(({ folder }) => folder !== undefined && this.tree.hasFolder(folder))
    return found && { root: found.root, folder: found.folder as string, source }
  }
}
