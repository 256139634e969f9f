import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'

export interface Launch {
  files: string[]
  db?: string
}

/** A Linux file manager may name a file by its URL. One that names no local file is refused later, as a path. */
function toPath(argument: string): string {
  try {
    return fileURLToPath(argument)
  } catch {
    return resolve(argument)
  }
}

/** Chromium's own switches may stand anywhere, and unpackaged the first argument is the app's folder. */
export function readArguments(argv: readonly string[], isPackaged: boolean): Launch {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { db: { type: 'string' } },
    strict: false,
  })
  return {
    files: positionals.slice(isPackaged ? 0 : 1).map(toPath),
    db: typeof values.db === 'string' ? resolve(values.db) : undefined,
  }
}
