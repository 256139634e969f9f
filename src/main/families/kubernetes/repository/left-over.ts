import { posix } from 'node:path'
import type { Gap } from '../../../../shared/api/gaps'
import { makesManifests, PACKED_CHART } from '../../../../shared/families/kubernetes/repository'
import { mayGrant } from '../manifests/unread'
import { dependingOn, unreadGap } from '../manifests/unread-gaps'
import { MOST_UNPACKED_BYTES, unpacked } from './helm/archive'
import { chartFolders } from './helm/chart'
import { namedFiles } from './named-files'
import { dictIn, type Tree, within } from './tree'
import { textAt } from './values'

/** A support bundle has what its collector was allowed to do, and what it failed to list. */
const OF_COLLECTOR = /(^|\/)auth-cani-list\/[^/]+\.json$/
const FAILED_LIST = /(^|\/)((cluster)?role(binding)?s|pods)-errors\.json$/i
/** A template for a page calls its own parts too. If one of those writes objects, the file that defines it is a gap. */
const OWN_PART = /^\{\{-?\s*template\b/gm
/** As Helmfile and Fleet do. */
const INSTALLS_CHARTS = /^(releases|helm):/m

/** For a packed release of a chart whose sources are in the folder, a pattern for it and its like. */
export function chartPackedAt(tree: Tree, path: string): string | undefined {
  if (!PACKED_CHART.test(path)) return undefined
  const stem = path.replace(PACKED_CHART, '')
  const isItsChart = (folder: string): boolean =>
    textAt(dictIn(tree.text(within(folder, 'Chart.yaml'))), 'name') === posix.basename(stem)
  return chartFolders(tree).some(isItsChart) ? `${stem}-*.tgz` : undefined
}

/** For a file from which no object is read. Nothing where it plainly holds no grant or workload. */
export function gapFor(tree: Tree, path: string): Gap | undefined {
  const bytes = tree.bytes(path)
  if (PACKED_CHART.test(path)) {
    const isChart = unpacked(bytes, MOST_UNPACKED_BYTES)?.has('Chart.yaml')
    return isChart
      ? unreadGap('chart', path, `${path} is a packed chart, and is not rendered.`, bytes, 'Unpack it in the folder.')
      : undefined
  }
  // Whatever its encoding is, the words that matter are in ASCII.
  const text = tree.text(path) ?? Buffer.from(bytes).toString('latin1').replaceAll('\0', '')
  const source = (what: string): Gap =>
    dependingOn(unreadGap('source', path, `${path} ${what}`, bytes), namedFiles(tree, path, text))
  if (makesManifests(path))
    return mayGrant(/\.(ya?ml|json)\b/i.test(path) ? text : text.replace(OWN_PART, ''))
      ? source('may make roles or workloads, and is not evaluated.')
      : undefined
  if (!/\.(ya?ml|json)$/i.test(path) || OF_COLLECTOR.test(path)) return undefined
  if (FAILED_LIST.test(path) && text.includes('"'))
    return unreadGap(
      'file',
      path,
      `${path} says that a part of the cluster could not be listed.`,
      bytes,
      'List it too.',
    )
  if (INSTALLS_CHARTS.test(text) && /\bchart:/.test(text)) return source('installs charts, and is not followed.')
  const { fault, hasLooseGrants, objects } = tree.contents(path)
  if ((fault || tree.isLarge(path)) && mayGrant(text))
    return unreadGap(
      'file',
      path,
      `Not read, though it may hold roles or workloads: ${fault?.message ?? `${path}.`}`,
      bytes,
    )
  if (objects.length > 0 && mayGrant(text))
    return unreadGap(
      'file',
      path,
      `${path} is hidden, or has no apiVersion, and is not read.`,
      bytes,
      'Name it beside the folder.',
    )
  const what = `${path} has rules, bindings or pods, but is no manifest and no kustomization or chart here uses it.`
  return hasLooseGrants ? unreadGap('file', path, what, bytes, 'Give the manifests that are made with it.') : undefined
}
