import type { Source } from '../../../../shared/language/span'
import { DROPPED, type Secret } from '../../family'
import { childrenOf, documentsOf, type Mapping, type Scalar, type YamlNode } from './yaml'

const COMMENT_LINE = /^(---)?[ \t]*#|^[ \t]*$/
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

/** A patch or a last applied configuration holds a whole manifest as text. What stands for one is found again. */
function holdsSecret(text: string): boolean {
  const isManifest = /\bkind\W{1,8}Secret(List)?\b/.test(text) && /\b(data|stringData)\W{0,3}:/.test(text)
  return isManifest || text.startsWith(DROPPED)
}

/** A kustomization's patch need not say the kind itself. */
function patchesOfSecret(node: YamlNode): Scalar[] {
  const kinds = valuesAt(node, (key) => key === 'target').flatMap((target) => valuesAt(target, (key) => key === 'kind'))
  const isOfSecret = kinds.some((kind) => kind.kind === 'scalar' && kind.value === 'Secret')
  return isOfSecret ? valuesAt(node, (key) => key === 'patch').flatMap(scalarsIn) : []
}

interface Found {
  readonly secrets: Set<Mapping>
  readonly values: Set<Scalar>
  /** A Secret may repeat one of these by an alias. To drop it would change the cluster. */
  readonly names: Set<Scalar>
}

/** At any depth, since a custom resource may wrap a Secret. */
function collect(node: YamlNode, isListed: boolean, found: Found): void {
  if (node.kind === 'scalar') {
    if (node.value && holdsSecret(node.value)) found.values.add(node)
    return
  }
  const kindNode = node.kind === 'mapping' ? node.entries.get('kind') : undefined
  const kind = kindNode?.kind === 'scalar' ? kindNode.value : undefined
  const hasContent = node.kind === 'mapping' && ['metadata', 'data', 'stringData'].some((key) => node.entries.has(key))
  if (hasContent && (kind === 'Secret' || isListed)) {
    for (const scalar of secretValues(node)) found.values.add(scalar)
    found.secrets.add(node)
    return
  }
  const generated = valuesAt(node, (key) => key === SECRET_KEYS[kind ?? '']).flatMap(scalarsIn)
  for (const scalar of [...generated, ...patchesOfSecret(node)]) if (scalar.value) found.values.add(scalar)
  for (const value of valuesAt(node, (key) => NAMING.test(key)))
    for (const each of value.kind === 'sequence' ? value.items : [value])
      if (each.kind === 'scalar') found.names.add(each)
  for (const child of childrenOf(node))
    collect(child, child.kind === 'sequence' ? kind === 'SecretList' : isListed, found)
}

/** From the first of the comment lines above a node to the last of those below it. */
function withCommentsAround(text: string, { start, end }: Mapping): [start: number, end: number] {
  const startOfLine = (at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1)
  let first = startOfLine(start)
  if (!/^[ \t-]*$/.test(text.slice(first, start))) first = start
  else
    while (first > 0 && COMMENT_LINE.test(text.slice(startOfLine(first - 1), first - 1))) first = startOfLine(first - 1)
  // What follows the last value on its line is its comment, or a tag that stands in place of a value.
  const after = /(?::[ \t]+[!&]\S+)?(?:\s*#.*)*/y
  after.lastIndex = end
  return [first, end + (after.exec(text)?.[0].length ?? 0)]
}

/**
 * An old or decoded value is often kept in a comment. An unquoted value that begins with `!` or `&` is read as a tag or
 * an anchor.
 */
function besideValues(text: string, secret: Mapping): Secret[] {
  const [from, to] = withCommentsAround(text, secret)
  const scalars = scalarsIn(secret)
  const marks = /(?<!\S)#.*|(?<=:[ \t]+)(?:!(?!!(?:binary|null|str|map|seq)\s)|&)[^\s,[\]{}]+/g
  const found: Secret[] = []
  const written = text.slice(from, to)
  for (let mark = marks.exec(written); mark; mark = marks.exec(written)) {
    const [word, start] = [mark[0], from + mark.index]
    const around = scalars.find((scalar) => scalar.start <= start && start < scalar.end)
    if (around) marks.lastIndex = around.end - from
    else if (!word.startsWith('&') || !text.includes(`*${word.slice(1)}`))
      found.push({
        start,
        end: start + word.length,
        instead: word.startsWith('#') ? `# ${DROPPED}` : `${word[0]}dropped`,
      })
  }
  return found
}

/** Where the values of Secrets are written, in order. Throws where the text cannot be parsed. */
export function findSecrets(source: Source): Secret[] {
  const { text } = source
  if (!/Secret|secretGenerator|\busers\b/.test(text) && !text.includes(DROPPED)) return []
  const found: Found = { secrets: new Set(), values: new Set(), names: new Set() }
  for (const document of documentsOf(source)) collect(document, false, found)
  const { secrets, values, names } = found
  const written = [...values]
    .filter((each) => !names.has(each))
    .map(({ start, end, isBlock }) => {
      const lines = text.slice(start, end).replace(/\S.*/g, DROPPED)
      return { start, end, instead: isBlock ? lines : `"${lines}"` }
    })
  const all = [...written, ...[...secrets].flatMap((secret) => besideValues(text, secret))].sort(
    (a, b) => a.start - b.start,
  )
  // A comment between two Secrets is found for both.
  let end = 0
  return all.filter((each) => {
    if (each.start < end) return false
    end = each.end
    return true
  })
}
