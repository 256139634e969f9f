import type { Gap } from '../../../../shared/api/gaps'
import { type Dict, dictAt, isDict, only, plainValue } from '../repository/values'
import { keyOfFound } from './changed'
import type { FoundObject } from './documents'
import type { Field } from './field'
import { isInstaller } from './installers'
import { textAt } from './tree'
import { unreadIn } from './unread'
import { unreadGap } from './unread-gaps'

export interface Setting {
  /** Of its file, and the same wherever the input lies. */
  readonly path: string
  /** Whether the steps of its controller say what it does. */
  readonly isForController: boolean
  readonly followed: ReadonlySet<string>
  place(): string
}

/** Whether a server listed it. */
export function isLive({ node }: Field): boolean {
  return ['uid', 'resourceVersion'].some((key) => textAt(node, 'metadata', key))
}

/** What its author chose, without comments or what a server adds. */
export function contentOf({ object: { node } }: FoundObject): string {
  const value = node ? plainValue(node) : null
  if (!isDict(value)) return JSON.stringify(value)
  const metadata: Dict = only(dictAt(value, 'metadata'), ['name', 'namespace', 'labels', 'annotations'])
  return JSON.stringify({ ...value, metadata, status: undefined })
}

/** For an object that is neither a role, a binding nor a workload, but may make some. */
export function gapOfObject(found: FoundObject, { path, isForController, followed, place }: Setting): Gap | undefined {
  const { object, kind, group } = found
  if (!object.node) return undefined
  const key = keyOfFound(found)
  const gap = (sort: Parameters<typeof unreadGap>[0], name: string, what: string, remedy?: string): Gap =>
    unreadGap(sort, name, `${place()}: ${what}`, contentOf(found), remedy)
  if (isInstaller(group, kind))
    return followed.has(key)
      ? undefined
      : gap('release', key, `this ${kind} installs manifests that are not in the input.`)
  if (
    /^(Kustomization|Component)$/.test(kind ?? '') &&
    (group ?? 'kustomize.config.k8s.io') === 'kustomize.config.k8s.io'
  ) {
    const what = 'this kustomization is not applied, and may change names, namespaces and rules.'
    return gap('kustomization', path, what, 'Give its folder, or the output of kubectl kustomize FOLDER.')
  }
  const unread = isForController ? undefined : unreadIn(object.node, kind)
  if (unread && !kind) return gap('file', path, `this has ${unread} of no kind, which are not read.`)
  if (unread === 'roles') return gap('roles', key, `this ${kind} holds roles or bindings, which are not read.`)
  return (
    unread && gap('pods', key, `this ${kind} names a service account or containers. The pods made for it are not seen.`)
  )
}
