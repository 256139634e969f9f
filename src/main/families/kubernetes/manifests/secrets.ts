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

/** At any depth, since a custom resource may wrap a Secret. */
function collect(node: YamlNode, isListed: boolean, into: Set<Scalar>): void {
  const kindNode = node.kind === 'mapping' ? node.entries.get('kind') : undefined
  const kind = kindNode?.kind === 'scalar' ? kindNode.value : undefined
  if (
    node.kind === 'mapping' &&
    (kind === 'Secret' || isListed) &&
    ['metadata', 'data', 'stringData'].some((key) => node.entries.has(key))
  ) {
    for (const scalar of secretValues(node)) into.add(scalar)
  } else
    for (const child of childrenOf(node))
      collect(child, child.kind === 'sequence' ? kind === 'SecretList' : isListed, into)
}

/** Where the values of Secrets are written, in order. Throws where the text cannot be parsed. */
export function findSecrets(source: Source): Secret[] {
  const { text } = source
  if (!text.includes('Secret')) return []
  const values = new Set<Scalar>()
  for (const document of documentsOf(source)) collect(document, false, values)
  return [...values]
    .sort((a, b) => a.start - b.start)
    .map(({ start, end, isBlock }) => {
      const lines = text.slice(start, end).replace(/\S.*/g, DROPPED)
      return { start, end, instead: isBlock ? lines : `"${lines}"` }
    })
}
