// All that is kept of a Secret. It is written anew from these fields, so nothing else of it can be overlooked.

import { DROPPED } from '../../family'
import { type Mapping, textAt, type YamlNode } from './tree'

export const BOOTSTRAP_TYPE = 'bootstrap.kubernetes.io/token'

/** `text` keeps a value, and `presence` only that there is one. */
type Kept = 'text' | 'presence' | { readonly [key: string]: Kept }

const OF_ANY: Kept = {
  apiVersion: 'text',
  kind: 'text',
  // A resource that makes a Secret may name it here.
  name: 'text',
  namespace: 'text',
  metadata: {
    name: 'text',
    generateName: 'text',
    namespace: 'text',
    uid: 'presence',
    resourceVersion: 'presence',
    labels: { 'argocd.argoproj.io/secret-type': 'text' },
    annotations: { 'kubernetes.io/service-account.name': 'text' },
  },
  type: 'text',
}

/** Whom a token stands for and whether it is valid, and not the token. */
const OF_TOKEN: Kept = {
  'auth-extra-groups': 'text',
  'usage-bootstrap-authentication': 'text',
  'usage-bootstrap-signing': 'text',
  expiration: 'text',
  'token-secret': 'presence',
}

/** A list is an error wherever it is read, as the value that it stands for was. */
const FAULTY: readonly never[] = []

function keep(node: YamlNode, kept: Kept): unknown {
  if (node.kind === 'scalar' && node.value === null) return undefined
  if (kept === 'presence') return DROPPED
  if (kept === 'text') return node.kind === 'scalar' ? node.value : FAULTY
  if (node.kind !== 'mapping') return FAULTY
  const entries = Object.entries(kept).flatMap(([key, within]) => {
    const child = node.entries.get(key)
    const value = child && (node.disputed?.has(key) ? FAULTY : keep(child, within))
    return value === undefined ? [] : [[key, value]]
  })
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

/** As the entries of a flow mapping. What made the Secret an error still does. */
export function neededOf(secret: Mapping): string[] {
  const isToken = textAt(secret, 'type') === BOOTSTRAP_TYPE
  const kept = keep(secret, { ...(OF_ANY as object), ...(isToken && { data: OF_TOKEN, stringData: OF_TOKEN }) })
  const repeated = secret.replaced?.find(([key]) => ['apiVersion', 'kind', 'metadata'].includes(key))?.[0]
  const entries = [
    ...(repeated ? [[repeated, 'Secret']] : []),
    ...Object.entries({ ...(repeated && { [repeated]: null }), ...(kept as object) }),
    ...(secret.entries.has('items') ? [['items', FAULTY]] : []),
  ]
  return entries.map(([key, value]) => `"${key}": ${flow(value)}`)
}

/** JSON on one line, in ASCII, which means the same as YAML. */
export function flow(value: unknown): string {
  const escaped = (character: string): string => {
    const code = (character.codePointAt(0) as number).toString(16)
    return code.length > 4 ? character : `\\u${code.padStart(4, '0')}`
  }
  return JSON.stringify(value).replace(/[^ -~]/gu, escaped)
}
