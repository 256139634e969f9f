import { createHash, randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import envPaths from 'env-paths'
import type { InputFile } from '../../../input/file'
import type { Compiled } from './compile'

const MOST_KEPT = 20
const WORTH_KEEPING_MILLISECONDS = 300
const DIGEST_BYTES = 32
/** Changes with the way in which sources are compiled. */
const RECIPE = 3

function cacheFolder(): string | undefined {
  const chosen = process.env.LEAKPATH_CACHE
  return chosen === 'off' ? undefined : join(chosen || envPaths('leakpath', { suffix: '' }).cache, 'compiled')
}

function sha256(bytes: Uint8Array | string): Buffer {
  return createHash('sha256').update(bytes).digest()
}

/** Another version of a compiler may know more statements. */
function installed(program: string): string[] {
  return (process.env.PATH ?? '').split(delimiter).flatMap((folder) => {
    try {
      return `${statSync(join(folder, program)).mtimeMs}`
    } catch {
      return []
    }
  })
}

/** An entry is the digest of the rest, a line of JSON, and the policy. */
function load(path: string): Compiled | undefined {
  try {
    const entry = readFileSync(path)
    const rest = entry.subarray(DIGEST_BYTES)
    if (!sha256(rest).equals(entry.subarray(0, DIGEST_BYTES))) return undefined
    utimesSync(path, new Date(), new Date())
    const end = rest.indexOf('\n')
    return { ...JSON.parse(rest.subarray(0, end).toString()), bytes: Buffer.from(rest.subarray(end + 1)) }
  } catch {
    return undefined
  }
}

function keep(folder: string, name: string, { bytes, ...about }: Compiled): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    const rest = Buffer.concat([Buffer.from(`${JSON.stringify(about)}\n`), bytes])
    const unfinished = join(folder, randomUUID())
    writeFileSync(unfinished, Buffer.concat([sha256(rest), rest]), { mode: 0o600 })
    renameSync(unfinished, join(folder, name))
    const entries = readdirSync(folder).map((each) => ({ each, used: statSync(join(folder, each)).mtimeMs }))
    for (const { each } of entries.sort((a, b) => b.used - a.used).slice(MOST_KEPT)) rmSync(join(folder, each))
  } catch {
    // Without a cache, the next question only takes longer.
  }
}

/** What `compile` gave for these files before, or else what it gives now. `version` tells apart what is made of the same files. */
export function cached(files: readonly InputFile[], version: string, compile: () => Compiled): Compiled {
  const folder = cacheFolder()
  if (folder === undefined) return compile()
  const inputs = files.map(({ name, bytes }) => [name, sha256(bytes).toString('hex')])
  const name = sha256(
    JSON.stringify([RECIPE, version, installed('secilc'), installed('checkpolicy'), inputs]),
  ).toString('hex')
  const known = load(join(folder, name))
  if (known) return known
  const start = Date.now()
  const compiled = compile()
  if (Date.now() - start >= WORTH_KEEPING_MILLISECONDS) keep(folder, name, compiled)
  return compiled
}
