import type { InputError } from '../../../../shared/api/input-error'
import type { Source, Span } from '../../../../shared/language/span'
import { DROPPED } from '../../family'
import { faultAt, templateFault } from './events'
import { resolve } from './scalars'
import type { YamlNode } from './yaml'

const KINDS = { scalar: 'text', sequence: 'a list', mapping: 'a mapping' } as const

/** A part of an object, which may be absent or null. Reading it as what it is not is an error with its place. */
export class Field {
  constructor(
    readonly source: Source,
    readonly node: YamlNode | undefined,
    private readonly label: string,
    private readonly parent?: Field,
  ) {}

  get isGiven(): boolean {
    return this.node !== undefined && !(this.node.kind === 'scalar' && this.node.value === null)
  }

  get span(): Span {
    return this.node ? { source: this.source, start: this.node.start, end: this.node.end } : (this.parent as Field).span
  }

  fault(message: string): InputError {
    return faultAt(this.source, this.span.start, message)
  }

  at(...path: string[]): Field {
    return path.reduce<Field>((field, key) => field.child(key), this)
  }

  keys(): string[] {
    return [...(this.as('mapping')?.entries.keys() ?? [])]
  }

  items(): Field[] {
    return (this.as('sequence')?.items ?? []).map((item) => new Field(this.source, item, `each of ${this.label}`, this))
  }

  /** For a list that slimming drops only where no item of it matters. */
  keptItems(): Field[] {
    return this.node?.kind === 'scalar' && this.node.value === DROPPED ? [] : this.items()
  }

  text(): string | undefined {
    return this.as('scalar')?.value ?? undefined
  }

  /** Text that decides who may do what, and so must not be a template's placeholder. Empty text is none. */
  name(): string | undefined {
    const text = this.text()
    if (text?.includes('{{')) throw templateFault(this.source, this.span.start)
    return text || undefined
  }

  requiredName(owner: string): string {
    const name = this.name()
    if (name === undefined) throw this.fault(`${owner} has no ${this.label}.`)
    return name
  }

  names(): string[] {
    return [...new Set(this.items().map((item) => item.name() ?? ''))]
  }

  /** kubectl reads YAML 1.1, which has several words for each. */
  flag(): boolean | undefined {
    const text = this.text()
    return text === undefined ? undefined : !/^(false|no|n|off)$/i.test(text)
  }

  /** However YAML spells it, such as `0x50` or `1_000`. Undefined for what is no number. */
  number(): number | undefined {
    const value = resolve(this.text() ?? '')
    return typeof value === 'bigint' || typeof value === 'number' ? Number(value) : undefined
  }

  pairs(): Map<string, string> {
    return new Map(this.keys().map((key) => [key, this.at(key).text() ?? '']))
  }

  private child(key: string): Field {
    const mapping = this.as('mapping')
    const child = new Field(this.source, mapping?.entries.get(key), key, this)
    if (!mapping?.disputed?.has(key)) return child
    if (resolve(key) !== key) throw child.fault(`${key} is given twice, and kubectl may take either.`)
    throw child.fault(`a later << sets ${key} again, and tools differ on which counts. Put the << first.`)
  }

  private as<Kind extends YamlNode['kind']>(kind: Kind): Extract<YamlNode, { kind: Kind }> | undefined {
    const { node } = this
    if (!node || !this.isGiven) return undefined
    if (node.kind === 'scalar' && kind !== 'scalar' && node.value === DROPPED)
      throw this.fault(`${this.label} was dropped when this file was stored, and is needed now. Open the file again.`)
    if (node.kind !== kind) throw this.fault(`${this.label} must be ${KINDS[kind]}, but is ${KINDS[node.kind]}.`)
    return node as Extract<YamlNode, { kind: Kind }>
  }
}
