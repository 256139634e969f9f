// What of a repository is read, and how it goes together. The rest is left out, and so never stored either.

import { basename, resolve } from 'node:path'
import { InputError } from '../../../../shared/api/input-error'
import { isHiddenPath, namedInPart } from '../../../../shared/families/folder'
import { CHART, folderOf, foldersAbove } from '../../../../shared/families/kubernetes/repository'
import { LAYOUT_FILE } from '../../../../shared/families/made-files'
import type { InputFile } from '../../../input/file'
import { distinct, groupBy } from '../../collections'
import type { Choice } from '../../family'
import type { Expansion } from '../repository/expansion'
import { extraFolderOf, extraFoldersOf, hasInstall } from '../repository/extras'
import { chartFolders } from '../repository/helm/chart'
import { printLayout, type Unit } from '../repository/layout'
import { chartPackedAt, gapFor } from '../repository/left-over'
import { Pieces } from '../repository/pieces'
import { rivalsAmong } from '../repository/rivals'
import { type Root, rootsIn } from '../repository/roots'
import { itemsWithoutKind } from '../repository/support-bundle'
import { shown, Tree, within } from '../repository/tree'

const OWN_REPOSITORY =
  'What Flux and Argo CD install from paths of this folder is read as it is here, whatever revision they name.'

function chartNotes(parts: readonly Expansion[]): string[] {
  const charts = parts.flatMap((part) => part.charts)
  const named = (keeps: (chart: (typeof charts)[number]) => boolean): string[] =>
    distinct(charts.filter(keeps).map(({ folder }) => shown(folder)))
  const defaults = named(({ isRendered, hasDefaults }) => isRendered && hasDefaults)
  const unrendered = named(({ isRendered }) => !isRendered)
  // One that some values file switches on is looked at there.
  const off = [
    ...groupBy(
      charts.filter((each) => each.isRendered),
      ({ folder }) => folder,
    ).values(),
  ].flatMap(
    (all) => all[0]?.switchedOff.filter((path) => all.every(({ switchedOff }) => switchedOff.includes(path))) ?? [],
  )
  return [
    defaults.length > 0 &&
      `Rendered with their default values, into the namespace of --namespace: the charts in ${namedInPart(defaults)}.`,
    off.length > 0 &&
      `These templates write nothing with the values in the folder, and other values may make them grant more: ${namedInPart(off)}.`,
    unrendered.length > 0 && `The templates of these charts are not read: ${namedInPart(unrendered)}.`,
  ].filter((each) => each !== false)
}

/** Two may have one folder, as when Argo CD installs it into two clusters. */
function namesOf(roots: readonly Root[]): Map<Root, string> {
  const taken = new Set<string>()
  return new Map(
    roots.map((root) => {
      let name = root.name
      for (let count = 2; taken.has(name); count++) name = `${root.name}#${count}`
      taken.add(name)
      return [root, name]
    }),
  )
}

export function chooseManifests(folder: string, files: readonly InputFile[]): Choice {
  const [tree, folderName] = [new Tree(files), basename(resolve(folder))]
  const roots = rootsIn(tree, folderName)
  const [rivals, names, pieces] = [rivalsAmong(tree, roots), namesOf(roots), new Pieces(tree)]
  const extras = extraFoldersOf(roots)
  const units = roots.map((root): Unit => {
    const [name, { parts }] = [names.get(root) as string, root]
    const read = parts.flatMap((part) => [...part.read])
    const own = pieces.of(
      name,
      parts.flatMap(({ items }) => items),
      read,
    )
    const broken = read.filter((path) => tree.contents(path).objects.length === 0 && !pieces.sources.has(path))
    const against = [...(rivals.get(root) ?? [])].map(([each, isSure]) => ({ name: names.get(each) as string, isSure }))
    const guesses = against.flatMap((each) => (each.isSure ? [] : each.name))
    return {
      ...{ name, pieces: own, rivals: against.map((each) => each.name) },
      ...{ ...(guesses.length > 0 && { guesses }), extra: extras.get(root) },
      gaps: [...parts.flatMap(({ gaps }) => gaps), ...broken.flatMap((path) => gapFor(tree, path) ?? [])],
      followed: parts.flatMap(({ followed }) => [...followed]),
    }
  })

  const parts = roots.flatMap((root) => root.parts)
  const used = new Set(parts.flatMap((part) => [...part.used]))
  // What is left of charts is a library, or a file that no template asked for.
  const templates = new Set(chartFolders(tree).map((chart) => within(chart, 'templates')))
  const rest = tree
    .below('')
    .filter((path) => !used.has(path) && !CHART.test(path) && !foldersAbove(path).some((each) => templates.has(each)))
  const listed = new Map(rest.map((path) => [path, itemsWithoutKind(tree, path, folderName)]))
  const items = [...listed.values()].flatMap((each) => each ?? [])
  if (items.length > 0)
    units.push({ name: 'cluster-resources/', pieces: pieces.of('.', items, []), rivals: [], gaps: [], followed: [] })
  const gaps = new Map(rest.filter((path) => !listed.get(path)).map((path) => [path, gapFor(tree, path)]))
  const others = [...gaps].flatMap(([path, gap]) => (gap || isHiddenPath(path) ? [] : path))

  if (units.every((unit) => unit.pieces.length + unit.gaps.length === 0)) {
    const [fault] = [...gaps].flatMap(
      ([path, gap]) => (gap && /\.(ya?ml|json)$/i.test(path) && tree.contents(path).fault) || [],
    )
    if (fault) throw new InputError(`${folder}/${fault.message}`)
    throw new InputError(`${folder} has no Kubernetes objects: none can be read from ${namedInPart(tree.below(''))}.`)
  }
  const isInstall = hasInstall(roots)
  const left = groupBy(
    [...gaps].flatMap(([path, gap]) => (gap ? { path, gap } : [])),
    ({ path }) => (isInstall ? (extraFolderOf(folderOf(path)) ?? chartPackedAt(tree, path)) : undefined),
  )
  for (const [extra, own] of left)
    if (extra !== undefined)
      units.push({ name: `${extra}/`, extra, gaps: own.map(({ gap }) => gap), pieces: [], rivals: [], followed: [] })
  const made = [...pieces.rendered, [LAYOUT_FILE, printLayout(units)] as const]
  return {
    files: [
      ...files.filter(({ name }) => pieces.sources.has(name)),
      ...made.map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
    ],
    assumptions: [
      ...chartNotes(parts),
      ...(parts.some(({ followed }) => followed.size > 0) ? [OWN_REPOSITORY] : []),
      ...(others.length > 0 ? [`Not read, since they have no Kubernetes objects: ${namedInPart(others)}.`] : []),
    ],
    gaps: left.get(undefined)?.map(({ gap }) => gap),
  }
}
