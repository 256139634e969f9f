import type { Source } from '../../../../shared/language/span'
import { Field } from './field'
import { documentsOf } from './yaml'

export interface FoundObject {
  readonly object: Field
  /** Absent for a document that is no Kubernetes object. */
  readonly kind?: string
  /** Its API group, which is empty for the core. Absent where it has no apiVersion. */
  readonly group?: string
}

const MERGED_BY_MISTAKE = ['apiVersion', 'kind', 'metadata']

function* objectsWithin(object: Field, list?: FoundObject): Generator<FoundObject> {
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
  const kind = object.at('kind').name() ?? (list?.kind?.slice(0, -'List'.length) || undefined)
  const found = { object, kind, group: version?.slice(0, Math.max(0, version.indexOf('/'))) ?? list?.group }
  const items = object.at('items')
  const isList = kind?.endsWith('List')
  if (!isList || !items.node) yield found
  // kubectl applies the items of anything that has some, whatever its kind.
  if (isList || (kind && items.node?.kind === 'sequence'))
    yield* objectsWithin(items, isList && kind !== 'List' ? found : undefined)
}

/** Every object of a file, those in lists included. */
export function* objectsIn(source: Source): Generator<FoundObject> {
  for (const document of documentsOf(source)) yield* objectsWithin(new Field(source, document, 'a document'))
}
