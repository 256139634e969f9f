// Where a file's documents have Secrets, or values that are meant for one.

import { DROPPED } from '../../family'
import { resolve } from './scalars'
import { childrenOf, type Mapping, type Scalar, textAt, type YamlNode } from './tree'

/** A kubeconfig and a kustomization are often in the same folder, and have secret values under these keys. */
const SECRET_KEYS = new Map([
  ['Config', 'users'],
  ['Kustomization', 'secretGenerator'],
  ['Component', 'secretGenerator'],
])

/** Keys whose values decide who may do what. */
const DECIDING =
  /^(kind|apiVersion|(generate|node|secret|claim|serviceAccount)Name|name|namespace|serviceAccount|verbs|apiGroups?|resources|resourceNames|nonResourceURLs|labels|matchLabels|matchExpressions|hostPath|capabilities)$/
/** Only these of a Secret hold none of its values. What stands under `DROPPED` was judged when it was put there. */
const OUTSIDE_VALUES = ['apiVersion', 'kind', 'metadata', 'type', 'immutable', DROPPED]
/** An escape, a tag or an alias may stand for any kind. */
const SECRET_IN_TEXT =
  /\bkind\W{1,8}(&\S+ +)?Secret(List)?\b|\bkind"?: +("\w*\\[xu]|[!*])|\b(stringData|secretGenerator)\W{0,3}:/i

export function mayHoldSecret(text: string): boolean {
  return SECRET_IN_TEXT.test(text) && /(data|secretGenerator)\W{0,3}\s*[:=]/i.test(text)
}

/** Also what is merged into a mapping, in which there may be values that it overrides. */
export function partsOfNode(node: YamlNode): YamlNode[] {
  return node.kind === 'mapping' && node.merged ? [...childrenOf(node), ...node.merged] : childrenOf(node)
}

function scalarsIn(node: YamlNode): Scalar[] {
  return node.kind === 'scalar' ? [node] : partsOfNode(node).flatMap(scalarsIn)
}

function valuesAt(node: YamlNode, wanted: (key: string) => boolean): YamlNode[] {
  if (node.kind !== 'mapping')
    return node.kind === 'sequence' ? node.items.flatMap((each) => valuesAt(each, wanted)) : []
  const own = [...node.entries, ...(node.replaced ?? [])].filter(([key]) => wanted(key)).map(([, value]) => value)
  return [...own, ...(node.merged ?? []).flatMap((each) => valuesAt(each, wanted))]
}

function at(node: YamlNode, ...path: string[]): YamlNode[] {
  return path.reduce((nodes, step) => nodes.flatMap((each) => valuesAt(each, (key) => key === step)), [node])
}

function isSecret(node: Mapping, isListed: boolean): boolean {
  // A patch need not say the kind.
  if (!node.entries.has('kind') && node.entries.get('stringData')?.kind === 'mapping') return true
  if (!['metadata', 'data', 'stringData'].some((key) => node.entries.has(key))) return false
  const kinds = at(node, 'kind')
  return kinds.length > 0 ? kinds.some((kind) => /^secret$/i.test(textAt(kind) ?? '')) : isListed
}

function parametersIn(scalars: Iterable<Scalar>): Set<string> {
  return new Set([...scalars].flatMap(({ value }) => value?.match(/(?<=\$\{\{?)\w+(?=\})/g) ?? []))
}

export class SecretNodes {
  readonly secrets = new Set<Mapping>()
  /** Text that has a manifest with a Secret in it, such as a patch or a last applied configuration. */
  readonly embedding = new Set<Scalar>()
  /** Text with a line that looks like a comment. */
  readonly withHashes: Scalar[] = []
  /** They may be written elsewhere, and reach the Secret by an alias or a parameter. */
  private readonly values = new Set<Scalar>()
  /** A Secret may repeat one of these. To drop it would change the cluster. */
  private readonly deciding = new Set<Scalar>()

  /** Without anchors, the names of a large file need not be remembered. */
  constructor(private readonly hasAnchors: boolean) {}

  isSecretValue(scalar: Scalar): boolean {
    const { value, isPlain } = scalar
    const isFlag = isPlain && typeof resolve(value ?? '') === 'boolean'
    return !!value && !isFlag && this.values.has(scalar) && !this.deciding.has(scalar)
  }

  secretValues(): Scalar[] {
    return [...this.values].filter((scalar) => this.isSecretValue(scalar))
  }

  /** At any depth, since a custom resource may wrap a Secret. */
  collect(node: YamlNode, isListed = false, isDeciding = false): void {
    if (node.kind === 'scalar') {
      if (node.value?.includes('#')) this.withHashes.push(node)
      if (node.value && mayHoldSecret(node.value)) this.embedding.add(node)
      else if (isDeciding && (this.hasAnchors || node.value?.includes('${'))) this.deciding.add(node)
    } else if (node.kind === 'sequence') for (const item of node.items) this.collect(item, isListed, isDeciding)
    else if (isSecret(node, isListed)) this.addSecret(node)
    else this.collectInMapping(node, isDeciding)
  }

  private addValues(nodes: readonly YamlNode[]): void {
    for (const scalar of nodes.flatMap(scalarsIn)) this.values.add(scalar)
  }

  private addSecret(secret: Mapping): void {
    this.secrets.add(secret)
    const annotations = at(secret, 'metadata', 'annotations')
    this.addValues(valuesAt(secret, (key) => !OUTSIDE_VALUES.includes(key)))
    // Tools copy a whole object, values and all, into an annotation.
    this.addValues(annotations.flatMap(scalarsIn).filter(({ value }) => mayHoldSecret(value ?? '')))
    const names = [...at(secret, 'metadata', 'name'), ...at(secret, 'metadata', 'namespace')]
    for (const scalar of names.flatMap(scalarsIn)) this.deciding.add(scalar)
  }

  private collectInMapping(node: Mapping, isDeciding: boolean): void {
    const kind = textAt(node, 'kind')
    const secretKey = textAt(node, 'target', 'kind') === 'Secret' ? 'patch' : SECRET_KEYS.get(kind ?? '')
    for (const [key, value] of [...node.entries, ...(node.replaced ?? [])]) {
      if (key === secretKey) this.addValues([value])
      else this.collect(value, kind === 'SecretList' && key === 'items', isDeciding || DECIDING.test(key))
    }
    for (const merged of node.merged ?? []) this.collect(merged)
    if (kind === 'Template') this.addParameters(node)
  }

  /** OpenShift's Templates have the values of their Secrets as defaults. */
  private addParameters(template: Mapping): void {
    const scalars = at(template, 'objects').flatMap(scalarsIn)
    const secret = parametersIn(scalars.filter((each) => this.values.has(each)))
    const deciding = parametersIn(scalars.filter((each) => this.deciding.has(each)))
    for (const parameter of at(template, 'parameters').flatMap(childrenOf)) {
      const name = textAt(parameter, 'name') ?? ''
      if (secret.has(name) && !deciding.has(name)) this.addValues(at(parameter, 'value'))
    }
  }
}
