// The gaps for input that was not read. Each thing has its own, so that to assume one harmless says nothing of the next.

import type { Gap } from '../../../../shared/api/gaps'
import { digestOf } from '../../../input/digest'

const RENDER = 'Give what it makes along with the rest, or a listing of the cluster.'

const REMEDIES = {
  file: 'Correct the file, or render it first.',
  source: RENDER,
  roles: RENDER,
  pods: RENDER,
  release: RENDER,
  chart: 'Render it, and give the output: helm template CHART',
  base: 'Copy it into the folder, or open a folder that holds it.',
  kustomization: 'Render it, and give the output: kubectl kustomize FOLDER',
} as const

export type Sort = keyof typeof REMEDIES

export function unreadId(sort: Sort, name: string): string {
  // To `--assume`, a star stands for any further text.
  return `${sort}:${name.replace(/[\s*]+/g, '_')}`
}

/** `content` is what was not read, as far as it is at hand. */
export function unreadGap(sort: Sort, name: string, what: string, content: string | Uint8Array, remedy?: string): Gap {
  const id = unreadId(sort, name)
  return { id, what, remedy: remedy ?? REMEDIES[sort], digest: digestOf([id, content]) }
}

/** The gap, with a digest that changes with these too. */
export function dependingOn(gap: Gap, more: readonly (string | Uint8Array)[]): Gap {
  return more.length > 0 ? { ...gap, digest: digestOf([gap.digest ?? '', ...more]) } : gap
}

export function isUnread({ id }: Gap): boolean {
  return Object.hasOwn(REMEDIES, id.slice(0, id.indexOf(':')))
}
