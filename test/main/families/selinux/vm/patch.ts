/**
 * A compiled policy with one more capability or permissive type, by its number. These are the two bitmaps after the
 * header, each a list of 64-bit nodes.
 */
export function withBit(policy: Uint8Array, bitmap: 'capability' | 'permissive', bit: number) {
  const bytes = Buffer.from(policy)
  const endOf = (at: number) => at + 12 + 12 * bytes.readUInt32LE(at + 8)
  const start = bitmap === 'capability' ? 32 : endOf(32)
  const nodes = new Map<number, bigint>()
  for (let at = start + 12; at < endOf(start); at += 12)
    nodes.set(bytes.readUInt32LE(at), bytes.readBigUInt64LE(at + 4))
  const first = bit - (bit % 64)
  nodes.set(first, (nodes.get(first) ?? 0n) | (1n << BigInt(bit - first)))
  const patched = Buffer.alloc(12 + 12 * nodes.size)
  for (const [at, value] of [64, Math.max(...nodes.keys()) + 64, nodes.size].entries())
    patched.writeUInt32LE(value, 4 * at)
  for (const [at, [node, bits]] of [...nodes].sort(([a], [b]) => a - b).entries()) {
    patched.writeUInt32LE(node, 12 + 12 * at)
    patched.writeBigUInt64LE(bits, 16 + 12 * at)
  }
  return Buffer.concat([bytes.subarray(0, start), patched, bytes.subarray(endOf(start))])
}
