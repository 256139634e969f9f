import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import { copyFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { build } from 'vite'
import { expect } from 'vitest'
import { openDatabase } from '../../../../src/main/store/database'
import { connect, using } from '../../../../src/main/store/sqlite'
import { ROOT } from '../../../support/needs'
import { testPath } from '../../../support/test-folder'

export function copyOf(path: string) {
  const copy = testPath()
  copyFileSync(path, copy)
  return copy
}

export function fixturePath(format: number) {
  return join(ROOT, `test/fixtures/databases/format-${format}.db`)
}

/** The first format's fixture, in the present format. */
export function filledDatabase() {
  const path = copyOf(fixturePath(1))
  openDatabase(path).close()
  return copyOf(path)
}

export function read(path: string, query: string) {
  return using(connect(path), (database) => database.prepare(query).pluck().get())
}

/** Checks the file's structure and references, and gives its format and a digest of each table's rows. */
export function contentsOf(path: string) {
  return using(connect(path), (database) => {
    expect([database.pragma('integrity_check', { simple: true }), database.pragma('foreign_key_check')]).toEqual([
      'ok',
      [],
    ])
    const names = database.prepare<[], string>("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all()
    const rowsOf = (name: string) => database.prepare(`SELECT * FROM ${name} ORDER BY 1, 2`).all()
    const tables = names.map((name) => [
      name,
      createHash('sha256')
        .update(JSON.stringify(rowsOf(name)))
        .digest('hex'),
    ])
    return { format: database.pragma('user_version', { simple: true }), ...Object.fromEntries(tables) }
  })
}

export function runNode(args: string[], env: NodeJS.ProcessEnv = {}) {
  return new Promise<{ ending: unknown; stdout: string; stderr: string }>((done) => {
    execFile(process.execPath, args, { env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      done({ ending: error?.signal ?? error?.code ?? 0, stdout, stderr }),
    )
  })
}

/** Builds later-leakpath.ts, and gives the function that runs it as a process. */
export async function buildLaterLeakpath() {
  const program = testPath('later.cjs')
  const output = { format: 'cjs', entryFileNames: 'later.cjs' } as const
  const ssr = join(import.meta.dirname, 'later-leakpath.ts')
  await build({
    configFile: false,
    logLevel: 'error',
    build: { ssr, outDir: dirname(program), rollupOptions: { output } },
  })
  return (db: string, env = {}) => runNode([program, db], { NODE_PATH: join(ROOT, 'node_modules'), ...env })
}
