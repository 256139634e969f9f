// The gaps for input that was not read. An id begins with the sort of thing, and many of one sort become one gap.

import { distinctGaps, type Gap } from '../../../../shared/api/gaps'
import { formatCount, inWords } from '../../../../shared/reports/words'
import { digestOf } from '../../../input/digest'
import { groupBy } from '../../collections'

const MOST_OF_A_SORT = 4
const RENDER = 'Give what it makes along with the rest, or a listing of the cluster.'

const SORTS = {
  file: ['files that may hold roles or workloads could not be read', 'Correct the file, or render it first.'],
  source: ['files may make roles or workloads, but are not manifests', RENDER],
  roles: ['resources hold roles or bindings that are not read', RENDER],
  pods: ['resources make pods that are not seen', RENDER],
  release: ['resources install manifests that are not in the input', RENDER],
  chart: ['Helm charts are not rendered, or only in part', 'Render it, and give the output: helm template CHART'],
  base: ['parts of kustomizations are not in the folder', 'Copy it into the folder, or open a folder that holds it.'],
  kustomization: [
    'kustomizations are not applied, or only in part',
    'Render it, and give the output: kubectl kustomize FOLDER',
  ],
} as const

export type Sort = keyof typeof SORTS

/** `content` is what was not read, as far as it is at hand. */
export function unreadGap(sort: Sort, name: string, what: string, content: string | Uint8Array, remedy?: string): Gap {
  // A folder may be called what a summary is.
  const id = `${sort}:${name.replace(/\s+/g, '_').replace(/^many$/, './many')}`
  return { id, what, remedy: remedy ?? SORTS[sort][1], digest: digestOf([id, content]) }
}

export function isUnread({ id }: Gap): boolean {
  return Object.hasOwn(SORTS, id.slice(0, id.indexOf(':')))
}

export function isSummary({ id }: Gap): boolean {
  return /^\w+:many$/.test(id)
}

/**
 * The one gap for many has the digests of them all, so that a further one is still news to a baseline. A summary
 * that is among the gaps already stands for any others of its sort.
 */
export function summarised(gaps: readonly Gap[]): Gap[] {
  const bySort = groupBy(distinctGaps(gaps), ({ id }) => id.slice(0, id.indexOf(':')))
  return [...bySort].flatMap(([sort, all]) => {
    const summary = all.find(isSummary)
    if (summary) return all.length > 1 ? summary : []
    if (all.length <= MOST_OF_A_SORT) return all
    const names = inWords(all.map(({ id }) => id.slice(sort.length + 1)))
    const [first] = all as [Gap]
    return {
      id: `${sort}:many`,
      what: `${formatCount(all.length)} ${SORTS[sort as Sort][0]}: ${names}. The first: ${first.what}`,
      remedy: `${first.remedy.replace(/(?<!\.)$/, '.')} Do likewise for the others.`,
      digest: all
        .flatMap(({ digest }) => digest ?? [])
        .sort()
        .join('+'),
    }
  })
}
