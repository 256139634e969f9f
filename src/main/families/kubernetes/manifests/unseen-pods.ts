// Where the pods of a resource that is not understood could run, and as whom.

import type { Gap } from '../../../../shared/api/gaps'
import { NAMESPACE_NAME } from '../../../../shared/families/kubernetes/names'
import { distinct } from '../../collections'
import { type Dict, isDict, nameOf, namespaceOf, plainValue, textAt, type Value } from '../repository/values'
import type { UnseenPods } from './objects'
import type { YamlNode } from './tree'
import { embedsManifest } from './unread'

const ACCOUNT_NAME = /^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$/

/** These point at other objects, and say nothing of where a pod runs. */
const REFERRING = /(Refs?|Selectors?)$/

function partsOf(value: Value): Value[] {
  const inner = typeof value === 'object' && value ? Object.entries(value) : []
  return [value, ...inner.flatMap(([key, each]) => (REFERRING.test(key) ? [] : partsOf(each)))]
}

/** Nothing where that cannot be told, as when a manifest is held as text or a name is yet to be filled in. */
export function unseenPodsOf(node: YamlNode, gap: Gap): UnseenPods | undefined {
  const { status: _, ...object } = plainValue(node) as Dict
  const parts = partsOf(object)
  const textsUnder = (key: RegExp): string[] =>
    parts
      .filter(isDict)
      .flatMap((part) => Object.keys(part).flatMap((each) => (key.test(each) && textAt(part, each)) || []))
  const [accounts, namespaces] = [textsUnder(/^serviceAccount(Name)?$/), textsUnder(/^(target)?namespace$/i)]
  const isPlain =
    accounts.every((name) => ACCOUNT_NAME.test(name)) &&
    namespaces.every((name) => NAMESPACE_NAME.test(name)) &&
    !parts.some((part) => typeof part === 'string' && embedsManifest(part))
  if (!isPlain) return undefined
  return {
    gap,
    name: nameOf(object),
    namespaces: distinct([namespaceOf(object), ...namespaces]),
    accounts: distinct(accounts),
  }
}

/** The ids of the accounts that it names, or else of the one that a pod gets. */
export function accountsNamedBy({ namespaces, accounts }: UnseenPods, otherwise: string): string[] {
  const names = accounts.length > 0 ? accounts : ['default']
  return namespaces.flatMap((namespace = otherwise) => names.map((name) => `${namespace}/${name}`))
}
