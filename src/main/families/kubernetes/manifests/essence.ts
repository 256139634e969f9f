import { digestOf } from '../../../input/digest'
import type { Manifests } from './objects'

function isSpan(value: object): boolean {
  return 'source' in value && 'start' in value && 'end' in value
}

/** Equal for manifests that have the same routes, wherever they are written and whatever was left unread beside them. */
export function essenceOf({ passedOver: _, warnings: __, gaps: ___, ...read }: Manifests): string {
  const plain = (_key: string, value: unknown): unknown => {
    if (value instanceof Map || value instanceof Set) return [...value]
    if (value instanceof RegExp || typeof value === 'function' || typeof value === 'bigint') return String(value)
    return typeof value === 'object' && value && isSpan(value) ? undefined : value
  }
  return digestOf([JSON.stringify(read, plain)])
}
