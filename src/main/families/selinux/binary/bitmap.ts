import { MAX_SYMBOLS } from '../../../../shared/families/selinux/limits'
import type { Cursor } from './cursor'

const NODE_BYTES = 12
const NODE_BITS = 64

/** A set of symbol values, left in the file's own sparse form: bit n stands for value n + 1. */
export class Bitmap {
  constructor(
    private readonly view: DataView,
    private readonly start: number,
    private readonly end: number,
  ) {}

  static of(values: Iterable<number>): Bitmap {
    const nodes = new Map<number, bigint>()
    for (const value of [...values].sort((a, b) => a - b)) {
      const offset = (value - 1) % NODE_BITS
      nodes.set(value - 1 - offset, (nodes.get(value - 1 - offset) ?? 0n) | (1n << BigInt(offset)))
    }
    const view = new DataView(new ArrayBuffer(nodes.size * NODE_BYTES))
    for (const [index, [first, bits]] of [...nodes].entries()) {
      view.setUint32(index * NODE_BYTES, first, true)
      view.setBigUint64(index * NODE_BYTES + 4, bits, true)
    }
    return new Bitmap(view, 0, view.byteLength)
  }

  has(value: number): boolean {
    const bit = value - 1
    const wanted = bit - (bit % NODE_BITS)
    let low = 0
    let high = (this.end - this.start) / NODE_BYTES - 1
    while (low <= high) {
      const middle = (low + high) >> 1
      const node = this.start + middle * NODE_BYTES
      const first = this.view.getUint32(node, true)
      if (first === wanted) return (this.view.getUint8(node + 4 + ((bit & 63) >> 3)) & (1 << (bit & 7))) !== 0
      if (first < wanted) low = middle + 1
      else high = middle - 1
    }
    return false
  }

  values(): number[] {
    const values: number[] = []
    for (let node = this.start; node < this.end; node += NODE_BYTES) {
      const first = this.view.getUint32(node, true)
      for (let half = 0; half < 2; half++) {
        for (let word = this.view.getInt32(node + 4 + half * 4, true); word !== 0; word &= word - 1) {
          values.push(first + half * 32 + 32 - Math.clz32(word & -word))
        }
      }
    }
    return values
  }

  toBigInt(): bigint {
    let bits = 0n
    for (let node = this.start; node < this.end; node += NODE_BYTES) {
      bits |= this.view.getBigUint64(node + 4, true) << BigInt(this.view.getUint32(node, true))
    }
    return bits
  }
}

/** Checks a bitmap and returns where its nodes start. */
export function skipBitmap(cursor: Cursor): number {
  const { view } = cursor
  const header = cursor.skip(12)
  if (view.getUint32(header, true) !== NODE_BITS) cursor.fail('a bitmap has the wrong unit size')
  const highBit = view.getUint32(header + 4, true)
  const nodes = view.getUint32(header + 8, true)
  if (highBit > MAX_SYMBOLS + 1 || (highBit === 0) !== (nodes === 0)) cursor.fail('a bitmap has the wrong size')
  const start = cursor.skip(nodes * NODE_BYTES)
  for (let node = start, least = 0; node < cursor.at; node += NODE_BYTES) {
    const first = view.getUint32(node, true)
    if (first < least || first >= highBit || first % NODE_BITS !== 0) cursor.fail('a bitmap is out of order')
    least = first + NODE_BITS
  }
  return start
}

export function readBitmap(cursor: Cursor): Bitmap {
  return new Bitmap(cursor.view, skipBitmap(cursor), cursor.at)
}
