import { spawn } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { locations } from '../workbench/locations'

/** A failure this soon is a failure to start, such as a missing library or an unusable sandbox. */
const START_UP_MS = 10_000

/** Looks where the electron package would, since loading that package downloads a missing binary. */
export function findElectron(): string | undefined {
  try {
    const override = process.env.ELECTRON_OVERRIDE_DIST_PATH
    const folder = dirname(createRequire(__filename).resolve('electron/package.json'))
    const pathFile = join(folder, 'path.txt')
    const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8').trim() : 'electron'
    const binary = join(override ?? join(folder, 'dist'), name)
    return existsSync(binary) ? binary : undefined
  } catch {
    return undefined
  }
}

export function hasDisplay(): boolean {
  if (process.platform === 'darwin' || process.platform === 'win32') return true
  return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/** Runs the desktop app until it ends. Returns what stood in the way, if it could not start. */
export async function runElectron(files: readonly string[], db: string | undefined): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display'
  const binary = findElectron()
  if (!binary) return 'Electron’s binary is not installed (`npx install-electron` fetches it)'
  const args = [locations.root, ...(db ? [`--db=${resolve(db)}`] : []), ...files.map((file) => resolve(file))]
  // Editors that are built on Electron set this for their terminals, and it would start plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env
  const started = Date.now()
  return new Promise((done, fail) => {
    spawn(binary, args, { stdio: 'inherit', env })
      .on('error', (error) => done(`Electron could not start (${error.message})`))
      .on('exit', (code, signal) => {
        if (code === 0 || signal === 'SIGINT' || signal === 'SIGTERM') return done(undefined)
        const ending = signal ?? `exit code ${code}`
        if (Date.now() - started < START_UP_MS) done(`Electron could not start (${ending})`)
        else fail(new Error(`Electron ended with ${ending}`))
      })
  })
}
