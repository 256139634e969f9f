// YAML and JSON as a tree that remembers where each part is written. Aliases share a node, and are never expanded.

interface Written {
  readonly start: number
  /** Past its last scalar, or past its closing bracket. */
  end: number
  /** How many nodes it would have with its aliases written out. */
  size: number
  /** Whether an alias stands for it somewhere else. */
  isShared?: true
  anchor?: string
}

export interface Scalar extends Written {
  readonly kind: 'scalar'
  readonly value: string | null
  readonly isBlock: boolean
  /** Whether it is written so that it may be a number or a boolean. */
  readonly isPlain: boolean
}

export interface Sequence extends Written {
  readonly kind: 'sequence'
  readonly isFlow: boolean
  readonly items: YamlNode[]
}

export interface Mapping extends Written {
  readonly kind: 'mapping'
  readonly isFlow: boolean
  readonly entries: Map<string, YamlNode>
  /** Values that another of the same key has replaced. */
  replaced?: [key: string, value: YamlNode][]
  /** The values of its `<<` keys. */
  merged?: YamlNode[]
  /** Keys on whose value tools differ, as where a later `<<` sets one again. */
  disputed?: Set<string>
}

export type YamlNode = Scalar | Sequence | Mapping

/** As in kubectl, the last value of a key counts. */
export function setEntry(mapping: Mapping, key: string, value: YamlNode): void {
  const earlier = mapping.entries.get(key)
  if (earlier) {
    mapping.replaced ??= []
    mapping.replaced.push([key, earlier])
  }
  mapping.entries.set(key, value)
}

export function childrenOf(node: YamlNode): YamlNode[] {
  if (node.kind === 'scalar') return []
  return node.kind === 'sequence'
    ? node.items
    : [...node.entries.values(), ...(node.replaced ?? []).map(([, value]) => value)]
}

/** The text at a path of keys, without the checks of a `Field`. */
export function textAt(node: YamlNode | undefined, ...path: string[]): string | undefined {
  const found = path.reduce((at, key) => (at?.kind === 'mapping' ? at.entries.get(key) : undefined), node)
  return found?.kind === 'scalar' ? (found.value ?? undefined) : undefined
}
