import { positionOf } from '../../../../src/shared/language/span'

/** All that was read, as plain data, with the line of each place. */
export function meaningOf(manifests: object, ignored: string[] = []) {
  const plain = (key, value) => {
    if (ignored.includes(key)) return undefined
    if (value?.source?.text !== undefined) return positionOf(value.span ?? value).line
    return value instanceof Map || value instanceof Set ? [...value] : value
  }
  return JSON.parse(JSON.stringify(manifests, plain))
}
