import { resolve } from 'node:path'
import { parseArgs } from 'node:util'

export interface Launch {
  files: string[]
  db?: string
}

/** Chromium's own switches may stand anywhere, and unpackaged the first argument is the app's folder. */
export function readArguments(argv: readonly string[], isPackaged: boolean): Launch {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { db: { type: 'string' } },
    strict: false,
  })
  return {
    files: positionals.slice(isPackaged ? 0 : 1).map((path) => resolve(path)),
    db: typeof values.db === 'string' ? resolve(values.db) : undefined,
  }
}
