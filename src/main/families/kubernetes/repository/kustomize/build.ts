// Builds a kustomization with kustomize or kubectl where one is installed, and otherwise as far as `apply` can.

import { posix } from 'node:path'
import type { Gap } from '../../../../../shared/api/gaps'
import { unreadGap } from '../../manifests/unread-gaps'
import type { Programs } from '../programs'
import { contentsOf, dictIn, type Tree } from '../tree'
import { dictAt, type Item, isDict, textAt } from '../values'
import { apply } from './apply'
import { type Kustomization, kustomizationsWithin, type Patch } from './load'

export interface Built {
  readonly items: readonly Item[]
  readonly gaps: readonly Gap[]
}

const ORIGIN = 'config.kubernetes.io/origin'

/** The copy has names of its own making, so no name of the repository's reaches the disk or the program. */
function copyOf(tree: Tree, root: Kustomization): { files: Map<string, string>; origins: Map<string, string> } {
  const [files, origins] = [new Map<string, string>(), new Map<string, string>()]
  let count = 0
  const write = (layer: Kustomization, kind: string): string => {
    const folder = `k${count++}`
    const add = (text: string, origin: string, name = `f${count++}.yaml`): string => {
      files.set(`${folder}/${name}`, text)
      origins.set(`${folder}/${name}`, origin)
      return name
    }
    const own = (text: string): string => add(text, layer.file)
    const patches = (isLate: boolean): object[] =>
      layer.patches
        .filter((patch) => !!patch.isLate === isLate)
        .map(({ text, target, options }: Patch) => ({ path: own(text), target, options }))
    const written = {
      ...layer.settings,
      apiVersion: `kustomize.config.k8s.io/${kind === 'Component' ? 'v1alpha1' : 'v1beta1'}`,
      kind,
      buildMetadata: ['originAnnotations'],
      resources: layer.resources.map((each) =>
        typeof each === 'string' ? add(tree.text(each) as string, each) : `../${write(each, 'Kustomization')}`,
      ),
      components: layer.components.map((each) => `../${write(each, 'Component')}`),
      patches: patches(false),
      patchesJson6902: patches(true),
      transformers: layer.transformers.map((each) => own(JSON.stringify(each))),
      configurations: layer.configurations.map(own),
    }
    add(JSON.stringify(written), layer.file, 'kustomization.yaml')
    return folder
  }
  write(root, 'Kustomization')
  return { files, origins }
}

/** Its objects, or why there are none. */
function byProgram(tree: Tree, root: Kustomization, programs: Programs): Item[] | string {
  const [program, command] = programs.has('kustomize') ? ['kustomize', 'build'] : ['kubectl', 'kustomize']
  if (!programs.has(program)) return 'neither kustomize nor kubectl is installed'
  const { files, origins } = copyOf(tree, root)
  const outcome = programs.run(program, [command, './k0'], files)
  if ('failure' in outcome) return outcome.failure
  const { objects, fault } = contentsOf({ name: root.file, text: outcome.output })
  if (fault) return `what ${program} makes of it cannot be read`
  return objects.map((value) => {
    const annotations = dictAt(value, 'metadata', 'annotations')
    const origin = dictIn(textAt(annotations, ORIGIN))
    const path = textAt(origin, 'path') ?? textAt(origin, 'configuredIn') ?? ''
    delete annotations[ORIGIN]
    if (isDict(value.metadata) && Object.keys(annotations).length === 0) delete value.metadata.annotations
    return { value, file: origins.get(posix.join('k0', path)) ?? root.file }
  })
}

const SIMPLE_SETTING = /^(namespace|generatorOptions|configMapGenerator|secretGenerator|commonAnnotations)$/

function isSimple({ settings, transformers, configurations }: Kustomization): boolean {
  return (
    Object.keys(settings).every((key) => SIMPLE_SETTING.test(key)) && transformers.length + configurations.length === 0
  )
}

export function build(tree: Tree, root: Kustomization, programs: Programs): Built {
  const { items, doubts, hasIdlePatches } = apply(tree, root)
  // Most only list resources and set a namespace. A repository has hundreds of those, and a run takes a tenth of a second.
  if (doubts.length === 0 && hasIdlePatches && kustomizationsWithin(root).every(isSimple)) return { items, gaps: [] }
  const rendered = byProgram(tree, root, programs)
  if (typeof rendered !== 'string') return { items: rendered, gaps: [] }
  const gaps = doubts.map(({ of: { name, file, settings, patches, transformers }, what }) =>
    unreadGap(
      'kustomization',
      name,
      `${file} is not wholly applied: ${what}, and ${rendered}.`,
      JSON.stringify([settings, patches, transformers]),
      rendered.endsWith('installed') ? 'Put kustomize or kubectl on the PATH.' : undefined,
    ),
  )
  return { items, gaps }
}
