// Which starting points stand in each other's place. Keeping two apart could hide a route, so each rule needs a sign of that.

import { isDeepStrictEqual } from 'node:util'
import { groupBy } from '../../collections'
import { isInstaller } from '../manifests/installers'
import { environmentOf } from './environments'
import { isGrantOrWorkload } from './kinds'
import type { Root } from './roots'
import type { Tree } from './tree'
import { at, type Dict, groupOf, keyOf, kindOf, nameOf } from './values'

const HOLDS_NEIGHBOURS = /(^|\/)(tenants|teams|namespaces|projects|apps|services)\/[^/]+$/i

function bears(object: Dict): boolean {
  return isGrantOrWorkload(kindOf(object)) || isInstaller(groupOf(object), kindOf(object))
}

/** The versions of an operator have one key. */
function keysOf({ parts }: Root): Set<string> {
  const objects = parts.flatMap(({ items }) => items.map(({ value }) => value))
  return new Set(
    objects
      .filter((object) => bears(object) && nameOf(object) && at(object, 'metadata', 'uid') === undefined)
      .map((object) =>
        kindOf(object) === 'ClusterServiceVersion'
          ? `operator ${nameOf(object).replace(/[.-]v?\d+\.\d+.*$/, '')}`
          : keyOf(object),
      ),
  )
}

/** For each two of the roots, the keys that they share. */
function sharing(roots: readonly Root[], keysFor: (root: Root) => Iterable<string>): [Root, Root, string[]][] {
  const holders = groupBy(
    roots.flatMap((root, index) => Array.from(keysFor(root), (key) => ({ key, index }))),
    ({ key }) => key,
  )
  const pairs = new Map<number, [Root, Root, string[]]>()
  for (const [key, all] of holders)
    for (const [at, { index: a }] of all.entries())
      for (const { index: b } of all.slice(at + 1)) {
        const pair = pairs.get(a * roots.length + b) ?? [roots[a] as Root, roots[b] as Root, []]
        pairs.set(a * roots.length + b, pair)
        pair[2].push(key)
      }
  return [...pairs.values()]
}

/** Whether they write some object differently, so that one cluster cannot have both. */
function conflict(a: Root, b: Root, shared: readonly string[]): boolean {
  const [one, other] = [a, b].map(({ parts }) =>
    groupBy(
      parts.flatMap(({ items }) => items.map(({ value }) => value)),
      keyOf,
    ),
  )
  return shared.some((key) => !isDeepStrictEqual(one?.get(key)?.[0], other?.get(key)?.[0]))
}

/** For each root, its rivals, and whether more than the names of folders shows each to be one. */
export function rivalsAmong(tree: Tree, roots: readonly Root[]): Map<Root, Map<Root, boolean>> {
  const rivals = new Map(roots.map((root) => [root, new Map<Root, boolean>()]))
  const keys = new Map(roots.map((root) => [root, keysOf(root)]))
  const environments = new Map(roots.map((root) => [root, environmentOf(root.path)]))
  const differ = (a: Root, b: Root): boolean => {
    const [one, other] = [environments.get(a), environments.get(b)]
    return !!one && !!other && one.name !== other.name
  }
  const pairOf = (a: Root, b: Root): string =>
    [a, b]
      .map((root) => environments.get(root)?.name)
      .sort()
      .join('/')
  const apart = new Set<string>()
  const part = (a: Root, b: Root, isShown = true): void => {
    const isSure = isShown || !!rivals.get(a)?.get(b)
    rivals.get(a)?.set(b, isSure)
    rivals.get(b)?.set(a, isSure)
    if (differ(a, b)) apart.add(pairOf(a, b))
  }

  for (const [a, b, files] of sharing(roots, ({ parts }) => new Set(parts.flatMap(({ bases }) => [...bases])))) {
    const clash = [...(keys.get(a) ?? [])].some((key) => keys.get(b)?.has(key))
    const isBase = (file: string): boolean =>
      file.endsWith('Chart.yaml') ||
      tree.contents(file).objects.some((each) => bears(each) || each.kind === 'ServiceAccount')
    const areNeighbours = [a, b].every(({ path }) => HOLDS_NEIGHBOURS.test(path))
    const areOverlays = differ(a, b) || [a, b].every(({ path }) => /(^|\/)overlays\//.test(path))
    if (clash || areOverlays || (files.some(isBase) && !areNeighbours)) part(a, b, clash || files.some(isBase))
  }
  for (const [a, b, shared] of sharing(roots, (root) => keys.get(root) ?? [])) {
    // Two ways to install one thing, such as a chart and the manifests made from it.
    const isMostOfBoth = [a, b].every((root) => 2 * shared.length > (keys.get(root)?.size ?? 0))
    const areVersions = shared.some((key) => key.startsWith('operator '))
    const plain = [a, b].filter(({ isPlain }) => isPlain).length
    const isSame = plain === 2 ? isMostOfBoth && shared.length > 2 : isMostOfBoth || (plain === 0 && shared.length > 1)
    if (areVersions || isSame) part(a, b)
    else if (differ(a, b)) part(a, b, conflict(a, b, shared))
  }
  // One that is surely apart from another environment is itself for an environment, and not just called so.
  const homeOf = (root: Root): string => {
    const { among, name } = environments.get(root) ?? {}
    return among === undefined ? root.path : `${among}/${name}`
  }
  const shown = new Set(
    roots.filter((a) => [...(rivals.get(a) ?? [])].some(([b, isSure]) => isSure && differ(a, b))).map(homeOf),
  )
  const areShown = (a: Root, b: Root): boolean => shown.has(homeOf(a)) && shown.has(homeOf(b))
  const placed = roots.filter((root) => environments.get(root) || root.cluster)
  const pairs = placed.flatMap((a, at) => placed.slice(at + 1).map((b) => [a, b] as const))
  for (const [a, b] of pairs) {
    const among = environments.get(a)?.among
    const areListed = differ(a, b) && among !== undefined && among === environments.get(b)?.among
    if (a.cluster && b.cluster && a.cluster !== b.cluster) part(a, b)
    else if (areListed) part(a, b, areShown(a, b))
  }
  // Where prod and staging are apart for one application, they are for the others too.
  for (const [a, b] of pairs) if (differ(a, b) && apart.has(pairOf(a, b))) part(a, b, areShown(a, b))
  return rivals
}
