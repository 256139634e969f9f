import type { Source } from '../../../../shared/language/span'
import type { Secret } from '../../family'
import { childrenOf, documentsOf, type Mapping, type Scalar, type YamlNode } from './yaml'

const DROPPED = '(dropped)'
/** Tools copy a whole object, values and all, into an annotation. Only these are known to hold none. */
const HARMLESS_ANNOTATIONS = /^(kubernetes\.io\/service-account\.(name|uid)|(meta\.)?helm\.sh\/[\w-]+)$/

function scalarsIn(node: YamlNode): Scalar[] {
  return node.kind === 'scalar' ? [node] : childrenOf(node).flatMap(scalarsIn)
}

function valuesAt(node: YamlNode, wanted: (key: string) => boolean): YamlNode[] {
  if (node.kind !== 'mapping') return []
  return [...node.entries, ...(node.replaced ?? [])].filter(([key]) => wanted(key)).map(([, value]) => value)
}

function secretValues(secret: Mapping): Scalar[] {
  const metadata = valuesAt(secret, (key) => key === 'metadata')
  const annotations = metadata.flatMap((each) => valuesAt(each, (key) => key === 'annotations'))
  // A value may be an alias of the Secret's own name.
  const names = metadata.flatMap((each) => valuesAt(each, (key) => key === 'name' || key === 'namespace'))
  return [
    ...valuesAt(secret, (key) => !['apiVersion', 'kind', 'metadata', 'type', 'immutable'].includes(key)),
    ...annotations.flatMap((each) => valuesAt(each, (key) => !HARMLESS_ANNOTATIONS.test(key))),
  ]
    .flatMap(scalarsIn)
    .filter((scalar) => scalar.value && !names.includes(scalar))
}

/** A kubeconfig and a kustomization are often in the same folder, and have secret values under these keys. */
const SECRET_KEYS: Readonly<Record<string, string>> = {
  Config: 'users',
  Kustomization: 'secretGenerator',
  Component: 'secretGenerator',
}

/** Keys whose values decide who may do what. */
const NAMING = /^(name|namespace|serviceAccountName|verbs|apiGroups|resources|resourceNames)$/

interface Found {
  readonly secrets: Set<Mapping>
  readonly values: Set<Scalar>
  /** A Secret may repeat one of these by an alias. To drop it would change the cluster. */
  readonly names: Set<Scalar>
}

/** At any depth, since a custom resource may wrap a Secret. */
function collect(node: YamlNode, isListed: boolean, found: Found): void {
  const kindNode = node.kind === 'mapping' ? node.entries.get('kind') : undefined
  const kind = kindNode?.kind === 'scalar' ? kindNode.value : undefined
  const hasContent = node.kind === 'mapping' && ['metadata', 'data', 'stringData'].some((key) => node.entries.has(key))
  if (hasContent && (kind === 'Secret' || isListed)) {
    for (const scalar of secretValues(node)) found.values.add(scalar)
    found.secrets.add(node)
    return
  }
  for (const scalar of valuesAt(node, (key) => key === SECRET_KEYS[kind ?? '']).flatMap(scalarsIn))
    if (scalar.value) found.values.add(scalar)
  for (const value of valuesAt(node, (key) => NAMING.test(key)))
    for (const each of value.kind === 'sequence' ? value.items : [value])
      if (each.kind === 'scalar') found.names.add(each)
  for (const child of childrenOf(node))
    collect(child, child.kind === 'sequence' ? kind === 'SecretList' : isListed, found)
}

/** Those within a Secret, and the indented ones after it. An old or decoded value is often kept in one. */
function commentsIn(text: string, secret: Mapping): Secret[] {
  const after = /.*(\n[ \t]+#.*)*/y
  after.lastIndex = secret.end
  const tail = secret.isFlow || text[secret.end - 1] === '\n' ? '' : (after.exec(text)?.[0] ?? '')
  const scalars = scalarsIn(secret)
  return [...(text.slice(secret.start, secret.end) + tail).matchAll(/(?<=\s)#.*/g)]
    .map(({ index, 0: comment }) => ({
      start: secret.start + index,
      end: secret.start + index + comment.length,
      instead: `# ${DROPPED}`,
    }))
    .filter(({ start }) => !scalars.some((scalar) => scalar.start <= start && start < scalar.end))
}

/** Where the values of Secrets are written, in order. Throws where the text cannot be parsed. */
export function findSecrets(source: Source): Secret[] {
  const { text } = source
  if (!/Secret|secretGenerator|\busers\b/.test(text)) return []
  const found: Found = { secrets: new Set(), values: new Set(), names: new Set() }
  for (const document of documentsOf(source)) collect(document, false, found)
  const { secrets, values, names } = found
  const written = [...values]
    .filter((each) => !names.has(each))
    .map(({ start, end, isBlock }) => {
      const lines = text.slice(start, end).replace(/\S.*/g, DROPPED)
      return { start, end, instead: isBlock ? lines : `"${lines}"` }
    })
  return [...written, ...[...secrets].flatMap((secret) => commentsIn(text, secret))].sort((a, b) => a.start - b.start)
}
