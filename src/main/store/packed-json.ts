import { gunzipSync, gzipSync } from 'node:zlib'

/** Large values are stored as JSON in gzip, whose checksum tells of damage. */
export function packJson(value: unknown): Buffer {
  return gzipSync(JSON.stringify(value), { level: 1 })
}

export function unpackJson<Value>(packed: Uint8Array): Value {
  return JSON.parse(gunzipSync(packed).toString())
}
