// How Flux and Argo CD render what they install.

import type { Release } from './helm/render'
import type { Install } from './installs'
import { resolved, type Tree } from './tree'
import { at, type Dict, dictAt, dictsAt, mapTexts, nameOf, namespaceOf, only, put, textAt, textsAt } from './values'

export interface Settings {
  readonly release: Release
  readonly valueFiles: readonly string[]
  /** Whether some values are kept elsewhere. */
  readonly lacksValues: boolean
}

function withFiles(tree: Tree, paths: readonly (string | undefined)[], release: Release, lacks: boolean): Settings {
  const valueFiles = paths.filter((path): path is string => path !== undefined && tree.text(path) !== undefined)
  const values = [...valueFiles.map((path) => tree.text(path) as string), ...release.values]
  return { release: { ...release, values }, valueFiles, lacksValues: lacks || valueFiles.length < paths.length }
}

export function fluxRelease(tree: Tree, object: Dict, { root, source }: Install): Settings {
  const target = textAt(source, 'targetNamespace')
  const release = {
    name: textAt(source, 'releaseName') ?? [target ?? [], nameOf(object)].flat().join('-'),
    namespace: target ?? namespaceOf(object),
    values: [JSON.stringify(dictAt(source, 'values'))],
  }
  const paths = textsAt(source, 'chart', 'spec', 'valuesFiles').map((path) => resolved(root, path))
  return withFiles(
    tree,
    paths,
    release,
    ['valuesFrom', 'postRenderers'].some((key) => dictsAt(source, key).length > 0),
  )
}

export function argoRelease(tree: Tree, object: Dict, { root, folder, source }: Install): Settings {
  const helm = dictAt(source, 'helm')
  const parameters: Dict = {}
  const names = dictsAt(helm, 'parameters').map((each) => {
    const [name, text] = [textAt(each, 'name') ?? '', textAt(each, 'value') ?? '']
    const isTyped = !each.forceString && /^(true|false|null|0|[1-9]\d*)$/.test(text)
    put(parameters, name.split('.'), isTyped ? JSON.parse(text) : text)
    return name + text
  })
  const inline = at(helm, 'valuesObject') ? JSON.stringify(helm.valuesObject) : (textAt(helm, 'values') ?? '{}')
  const release = {
    name: textAt(helm, 'releaseName') ?? nameOf(object),
    namespace: textAt(object, 'spec', 'destination', 'namespace'),
    values: [inline, JSON.stringify(parameters)],
  }
  const paths = textsAt(helm, 'valueFiles').map((path) => {
    const fromRoot = /^(?:\$\w+)?\/(.*)/.exec(path)?.[1]
    return fromRoot === undefined ? resolved(folder, path) : resolved(root, fromRoot)
  })
  // Lists and escaped dots in parameters are not followed.
  const isOdd = names.some((each) => /[[\\{]/.test(each)) || dictsAt(helm, 'fileParameters').length > 0
  return withFiles(tree, paths, release, isOdd)
}

/** As the fields of a kustomization that is laid over the folder. */
export function fluxOverlay(spec: Dict): Dict {
  const namespace = textAt(spec, 'targetNamespace')
  const fields = only(spec, ['namePrefix', 'nameSuffix', 'patches', 'components'])
  const labels = at(spec, 'commonMetadata', 'labels')
  return { ...fields, ...(namespace && { namespace }), ...(labels && { labels: [{ pairs: labels }] }) }
}

export function argoOverlay(source: Dict): Dict {
  const keys = ['namespace', 'namePrefix', 'nameSuffix', 'patches', 'components', 'commonLabels', 'commonAnnotations']
  return only(dictAt(source, 'kustomize'), keys)
}

/** Flux's `postBuild`. A variable whose value is kept elsewhere stays as it is written. */
export function substituted(object: Dict, postBuild: Dict): Dict {
  const isOff = (part: string): boolean =>
    textAt(object, 'metadata', part, 'kustomize.toolkit.fluxcd.io/substitute') === 'disabled'
  const isWhole = dictsAt(postBuild, 'substituteFrom').length === 0
  if (Object.keys(postBuild).length === 0 || isOff('labels') || isOff('annotations')) return object
  return mapTexts(object, (text) =>
    text.replace(
      /(?<!\$)\$\{(\w+)(?::?[=-]([^}]*))?\}/g,
      (whole, name: string, otherwise?: string) =>
        textAt(postBuild, 'substitute', name) ?? (isWhole ? otherwise : undefined) ?? whole,
    ),
  ) as Dict
}
