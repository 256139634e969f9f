import { InputError } from '../../../../shared/api/input-error'
import type { Source } from '../../../../shared/language/span'
import { Field } from './field'
import { documentsOf, type OnFault } from './yaml'

export interface FoundObject {
  readonly object: Field
  /** Absent for a document that is no Kubernetes object. */
  readonly kind?: string
  /** Its API group, which is empty for the core. Absent where it has no apiVersion. */
  readonly group?: string
}

const MERGED_BY_MISTAKE = ['apiVersion', 'kind', 'metadata']

export function* objectsWithin(object: Field, list?: FoundObject): Generator<FoundObject> {
  const { node } = object
  if (!object.isGiven) return
  if (node?.kind === 'sequence') {
    for (const item of object.items()) yield* objectsWithin(item, list)
    return
  }
  if (node?.kind !== 'mapping') return yield { object }
  const repeated = node.replaced?.find(([key]) => MERGED_BY_MISTAKE.includes(key))?.[0]
  if (repeated) throw object.at(repeated).fault(`${repeated} is given twice. Is a --- missing between two objects?`)
  const version = object.at('apiVersion').name()
  // The API leaves kind and version out of the items of a RoleList and its like.
  const kind = object.at('kind').name() ?? (list?.kind?.replace(/List$/, '') || undefined)
  const found = { object, kind, group: version?.slice(0, Math.max(0, version.indexOf('/'))) ?? list?.group }
  const items = object.at('items')
  if (!kind || !items.node) return yield found
  const listed = items.node.kind === 'sequence' ? items.node.items : undefined
  if (kind.endsWith('List')) return yield* objectsWithin(items, kind === 'List' ? undefined : found)
  // kubectl takes whatever has items for a list, and applies them in its place. It refuses items that are no objects.
  if (!items.isGiven || listed?.length === 0)
    throw items.fault(`kubectl takes a ${kind} with items for a list, and would not apply it. Take items out.`)
  if (listed?.some((item) => item.kind === 'mapping')) yield* objectsWithin(items, found)
  else yield found
}

/** Every object of a file, those in lists included. Without `onFault`, a document that cannot be read is an error. */
export function* objectsIn(source: Source, onFault?: OnFault): Generator<FoundObject> {
  for (const document of documentsOf(source, onFault)) {
    const whole = new Field(source, document, 'a document')
    try {
      yield* objectsWithin(whole)
    } catch (error) {
      if (!onFault || !(error instanceof InputError)) throw error
      onFault(error, whole.span)
    }
  }
}
