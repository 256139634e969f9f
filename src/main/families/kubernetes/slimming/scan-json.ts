// Finds the values in one JSON object, and builds nothing.

import { DEEPEST_NESTING } from '../../../../shared/api/limits'
import { JsonCursor } from '../manifests/json-cursor'
import { isLookedAt, OBJECT, type Place, type Value } from './unneeded'

const SCALAR =
  /"[ !#-[\]-\uffff]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[ !#-[\]-\uffff]*)*"|true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y

class NotWhole extends Error {}

class Scanner extends JsonCursor {
  readonly values: Value[] = []

  value(place: Place | undefined, depth: number): void {
    if (depth > DEEPEST_NESTING / 2) throw new NotWhole()
    const closing = this.takes('{') ? '}' : this.takes('[') ? ']' : undefined
    if (!closing) this.scalar()
    else if (!this.takes(closing)) {
      do {
        if (closing === '}') this.entry(place, depth)
        else this.value(place, depth + 1)
      } while (this.takes(','))
      if (!this.takes(closing)) throw new NotWhole()
    }
  }

  private scalar(): void {
    SCALAR.lastIndex = this.at
    if (!SCALAR.test(this.text)) throw new NotWhole()
    this.at = SCALAR.lastIndex
  }

  private entry(outer: Place | undefined, depth: number): void {
    if (this.next() !== '"') throw new NotWhole()
    const keyStart = this.at
    this.scalar()
    const key = outer ? this.text.slice(keyStart, this.at) : ''
    const place = outer && (outer.within.get(key.includes('\\') ? JSON.parse(key) : key.slice(1, -1)) ?? outer.others)
    if (!this.takes(':')) throw new NotWhole()
    const start = this.at
    this.value(place && (place.within.size > 0 || place.others) ? place : undefined, depth + 1)
    if (isLookedAt(place)) this.values.push({ place, start, end: this.at, indent: 1 })
  }
}

/** Undefined where no object starts there, or it does not end within the text. */
export function scanJson(text: string, start: number): { values: Value[]; end: number } | undefined {
  if (text[start] !== '{') return undefined
  const scanner = new Scanner(text, start)
  try {
    scanner.value(OBJECT, 0)
    return { values: scanner.values, end: scanner.at }
  } catch (error) {
    if (error instanceof NotWhole || error instanceof RangeError) return undefined
    throw error
  }
}
