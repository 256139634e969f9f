// Reads a kustomization with all that it names. Only known fields are kept, and every path is looked up in the folder,
// so what comes out can be handed to kustomize: it names no address, plugin or other file.

import type { Gap } from '../../../../../shared/api/gaps'
import { KUSTOMIZATION } from '../../../../../shared/families/kubernetes/repository'
import { dependingOn, unreadGap } from '../../manifests/unread-gaps'
import { namedFiles } from '../named-files'
import { dictIn, documentsIn, resolved, shown, type Tree } from '../tree'
import { at, type Dict, dictAt, dictsAt, isDict, kindOf, only, textAt, textsAt } from '../values'
import { generatorsIn } from './generators'

export interface Patch {
  readonly text: string
  readonly target?: Dict
  readonly options?: Dict
  /** One of `patchesJson6902`, which come after the names are changed. */
  readonly isLate?: boolean
}

export interface Kustomization {
  /** Its folder, or the object that stands for it. */
  readonly name: string
  /** Where it is written. */
  readonly file: string
  readonly resources: readonly (string | Kustomization)[]
  readonly components: readonly Kustomization[]
  readonly patches: readonly Patch[]
  /** Fields that name no file. Generators have their inputs written out, and those of Secrets none. */
  readonly settings: Dict
  readonly transformers: readonly Dict[]
  readonly configurations: readonly string[]
}

const PLAIN = ['namespace', 'namePrefix', 'nameSuffix', 'commonLabels', 'labels', 'commonAnnotations', 'images']
const NAMING_NO_FILE = [...PLAIN, 'replicas', 'vars']
const IDLE = ['apiVersion', 'kind', 'metadata', 'buildMetadata', 'sortOptions', 'validators', 'crds', 'openapi']
const KNOWN = [
  ...[...NAMING_NO_FILE, ...IDLE, 'resources', 'bases', 'components', 'patches', 'patchesStrategicMerge'],
  ...['patchesJson6902', 'replacements', 'transformers', 'generators', 'configurations', 'helmGlobals'],
  ...['configMapGenerator', 'secretGenerator', 'generatorOptions'],
]
const TRANSFORMER = /^(Namespace|Prefix|Suffix|PrefixSuffix|Label|Annotations|ImageTag|ReplicaCount|Patch)Transformer$/
const TRANSFORMER_KEYS = [
  ...['apiVersion', 'kind', 'metadata', 'fieldSpecs', 'prefix', 'suffix', 'labels', 'annotations', 'imageTag'],
  ...['replica', 'unsetOnly', 'setRoleBindingSubjects', 'patch', 'target', 'options'],
]
/** Of kustomizations in one build. Each base may be named twice by the next, which would double the work at each level. */
const MOST_LOADED = 2000

export function kustomizationIn(tree: Tree, folder: string): string | undefined {
  return tree.directlyIn(folder).find((path) => KUSTOMIZATION.test(path))
}

/** An address may have a password or a token in it. */
export function withoutCredentials(address: string): string {
  return address.replace(/(?<=\/\/)[^/]*@|[?#].*/g, '')
}

/** Loads one kustomization, and notes what it takes from the folder and what it cannot have. */
export class Loader {
  readonly gaps: Gap[] = []
  readonly used = new Set<string>()
  private readonly open: string[] = []
  private count = 0

  constructor(private readonly tree: Tree) {}

  folder(folder: string): Kustomization | undefined {
    const file = kustomizationIn(this.tree, folder)
    if (file === undefined) return undefined
    this.used.add(file)
    const isEndless = this.open.includes(folder) || ++this.count > MOST_LOADED
    const written = isEndless ? undefined : dictIn(this.tree.text(file))
    if (!written)
      this.doubt(shown(folder), file, isEndless ? 'it includes itself, or too many others' : 'it does not parse')
    this.open.push(folder)
    const loaded = this.written(written ?? {}, folder, file, shown(folder))
    this.open.pop()
    return loaded
  }

  /** Paths start from `folder`. `resources` take the place of those that are written. */
  written(
    written: Dict,
    folder: string,
    file: string,
    name: string,
    resources?: Kustomization['resources'],
  ): Kustomization {
    const known = resources ? 0 : this.gaps.length
    const missing = (path: string): [] => this.missing(folder, file, path)
    const textOf = (path: string): string | undefined => this.textOf(resolved(folder, path))
    const needed = (path: string): string | [] => textOf(path) ?? missing(path)
    const base = (path: string): Kustomization | [] => {
      const found = resolved(folder, path)
      return (found === undefined ? undefined : this.folder(found)) ?? missing(path)
    }
    const resource = (path: string): string | Kustomization | [] =>
      textOf(path) === undefined ? base(path) : (resolved(folder, path) as string)
    const inline = (entry: string): string | [] => (/\n|^\s*\{/.test(entry) ? entry : needed(entry))
    const patchesAt = (key: string): Patch[] =>
      dictsAt(written, key).flatMap((each) => {
        const text = textAt(each, 'patch') ?? needed(textAt(each, 'path') ?? '')
        return typeof text === 'string' ? { text, ...only(each, ['target', 'options']), isLate: key !== 'patches' } : []
      })
    const plugins = (key: string): Dict[] =>
      textsAt(written, key)
        .flatMap(inline)
        .flatMap((text) => documentsIn(text) ?? [{}])
        .filter(isDict)

    const transformers = plugins('transformers').map((each) => {
      const path = textAt(each, 'path')
      const patch = path === undefined ? undefined : textOf(path)
      return patch === undefined ? each : { ...only(each, TRANSFORMER_KEYS), patch }
    })
    const isBuiltIn = (each: Dict): boolean =>
      each.apiVersion === 'builtin' &&
      TRANSFORMER.test(kindOf(each)) &&
      Object.keys(each).every((key) => TRANSFORMER_KEYS.includes(key))
    // KSOPS decrypts Secrets.
    const unrun = [
      ...transformers.filter((each) => !isBuiltIn(each)),
      ...plugins('generators').filter((each) => !/^ksops$/i.test(kindOf(each))),
    ]
    const strange = Object.keys(written).filter((key) => !KNOWN.includes(key) && at(written, key) !== null)
    if (unrun.length > 0) this.doubt(name, file, 'its plugins are never run')
    if (strange.length > 0) this.doubt(name, file, `${strange.join(', ')} is not followed`)

    const replacements = dictsAt(written, 'replacements')
      .flatMap((each) => {
        const path = textAt(each, 'path')
        return path === undefined ? each : [needed(path)].flat().flatMap((text) => documentsIn(text)?.flat() ?? [])
      })
      .filter(isDict)
      .map((each) => only(each, ['source', 'sourceValue', 'targets']))
    const loaded: Kustomization = {
      ...{ name, file },
      resources: resources ?? [...textsAt(written, 'resources'), ...textsAt(written, 'bases')].flatMap(resource),
      components: textsAt(written, 'components').flatMap(base),
      patches: [
        ...textsAt(written, 'patchesStrategicMerge')
          .flatMap(inline)
          .map((text) => ({ text })),
        ...patchesAt('patches'),
        ...patchesAt('patchesJson6902'),
      ],
      settings: {
        ...only(written, NAMING_NO_FILE),
        ...generatorsIn(written, textOf, missing),
        ...(replacements.length > 0 && { replacements }),
        // A hash would rename a Secret with each new value.
        generatorOptions: { ...only(dictAt(written, 'generatorOptions'), ['labels']), disableNameSuffixHash: true },
      },
      transformers: transformers.filter(isBuiltIn),
      configurations: textsAt(written, 'configurations').flatMap(needed),
    }
    // What it does to a part that is not read shows nowhere else.
    const changes = (): string =>
      JSON.stringify([loaded.patches, loaded.settings, loaded.transformers, loaded.components, unrun])
    this.gaps.push(...this.gaps.splice(known).map((gap) => dependingOn(gap, [changes()])))
    return loaded
  }

  private textOf(path: string | undefined): string | undefined {
    if (path === undefined || this.tree.isLarge(path)) return undefined
    const text = this.tree.text(path)
    if (text !== undefined) this.used.add(path)
    return text
  }

  private missing(folder: string, file: string, path: string): [] {
    const name = withoutCredentials(path)
    const isRemote = /:\/\/|^git@|^[\w-]+\.[a-z]+\/.+\//.test(path)
    const what = `${file} names ${name}, which ${isRemote ? 'is not fetched' : 'cannot be read from the folder'}.`
    this.gaps.push(unreadGap('base', isRemote ? name : (resolved(folder, path) ?? name), what, path))
    return []
  }

  private doubt(name: string, file: string, cause: string): void {
    const { tree } = this
    const gap = unreadGap('kustomization', name, `${file} is not wholly applied: ${cause}.`, tree.bytes(file))
    this.gaps.push(dependingOn(gap, namedFiles(tree, file, tree.text(file) ?? '')))
  }
}

export function kustomizationsWithin(root: Kustomization): Kustomization[] {
  const inner = [...root.resources, ...root.components].filter((each) => typeof each !== 'string')
  return [root, ...inner.flatMap(kustomizationsWithin)]
}
