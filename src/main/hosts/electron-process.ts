import { spawn } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { InputError } from '../../shared/api/input-error'
import { locations } from '../workbench/locations'
import { EXIT } from './cli/exit-codes'
import { sandboxRefusal } from './sandbox'

/** A failure this soon is a failure to start, such as a missing library or an unusable sandbox. */
const START_UP_MS = 10_000

function findPackage(): string | undefined {
  try {
    return dirname(createRequire(__filename).resolve('electron/package.json'))
  } catch {
    return undefined
  }
}

/** Looks where the electron package would, since loading that package downloads a missing binary. */
export function findElectron(): string | undefined {
  const folder = findPackage()
  if (!folder) return undefined
  const pathFile = join(folder, 'path.txt')
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8').trim() : 'electron'
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name)
  return existsSync(binary) ? binary : undefined
}

export function hasDisplay(): boolean {
  if (process.platform === 'darwin' || process.platform === 'win32') return true
  return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/** What keeps the desktop app from starting. */
export interface Obstacle {
  readonly cause: string
  readonly remedy?: string
}

/** Chromium aborts with a trap where it cannot have its sandbox. */
function failureToStart(binary: string, ending: string): Obstacle {
  const refusal = process.platform === 'linux' && ending === 'SIGTRAP' ? sandboxRefusal(binary) : undefined
  return refusal ?? { cause: `Electron could not start (${ending})` }
}

/** Runs the desktop app until it ends. Returns what stood in the way, if it could not start. */
export async function runElectron(files: readonly string[], db: string | undefined): Promise<Obstacle | undefined> {
  if (!hasDisplay()) return { cause: 'There is no display' }
  // Without the package, `npx install-electron` would run whatever the registry has under that name.
  if (!findPackage()) return { cause: 'The package electron is not installed beside Leakpath' }
  const binary = findElectron()
  if (!binary) return { cause: 'Electron’s binary is not installed (`npx install-electron` fetches it)' }
  const args = [locations.root, ...(db ? [`--db=${resolve(db)}`] : []), ...files.map((file) => resolve(file))]
  // Editors that are built on Electron set this for their terminals, and it would start plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env
  const started = Date.now()
  const child = spawn(binary, args, { stdio: 'inherit', env })
  const passOn = () => child.kill()
  process.on('SIGTERM', passOn)
  return new Promise<Obstacle | undefined>((done, fail) => {
    child.on('error', (error) => done(failureToStart(binary, error.message)))
    child.on('exit', (code, signal) => {
      const ending = signal ?? `exit code ${code}`
      if (code === 0 || signal === 'SIGINT' || signal === 'SIGTERM') done(undefined)
      else if (code === EXIT.badInput) fail(new InputError('The workbench could not start, for the reason it showed.'))
      else if (Date.now() - started < START_UP_MS) done(failureToStart(binary, ending))
      else fail(new Error(`Electron ended with ${ending}`))
    })
  }).finally(() => process.off('SIGTERM', passOn))
}
