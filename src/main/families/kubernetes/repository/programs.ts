// Runs helm and kustomize on a private copy of what they need, with no home, no kubeconfig and no other program in reach.

import { spawnSync } from 'node:child_process'
import { accessSync, constants, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, isAbsolute, join, sep } from 'node:path'

const SECONDS_FOR_ONE = 20
const SECONDS_FOR_ALL = 120
const MOST_OUTPUT_MB = 64

/** `log` may quote the repository's values, and so is never shown. */
export type Outcome = { readonly output: string } | { readonly failure: string; readonly log?: string }

export type Copy = ReadonlyMap<string, string | Uint8Array>

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** A relative entry of the PATH could find a program of the repository's. */
function findProgram(name: string): string | undefined {
  const file = process.platform === 'win32' ? `${name}.exe` : name
  const folders = (process.env.PATH ?? '').split(delimiter).filter(isAbsolute)
  return folders.map((folder) => join(folder, file)).find(isProgram)
}

function write(folder: string, files: Copy): void {
  for (const [name, content] of files) {
    const path = join(folder, name)
    if (!path.startsWith(folder + sep)) throw new Error('A file would be written outside the private copy.')
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, content)
  }
}

function environment(home: string): NodeJS.ProcessEnv {
  const { SystemRoot } = process.env
  const homes = ['PATH', 'HOME', 'USERPROFILE', 'APPDATA', 'TMPDIR', 'TEMP', 'HELM_PLUGINS', 'KUSTOMIZE_PLUGIN_HOME']
  return {
    ...Object.fromEntries(homes.map((name) => [name, home])),
    ...{ KUBECONFIG: join(home, 'none'), ...(SystemRoot && { SystemRoot }) },
  }
}

/** The programs for one folder, which share one time limit. */
export class Programs {
  private secondsLeft = SECONDS_FOR_ALL

  has(name: string): boolean {
    return findProgram(name) !== undefined
  }

  run(name: string, args: readonly string[], files: Copy): Outcome {
    const program = findProgram(name)
    if (!program) return { failure: `${name} is not installed` }
    if (this.secondsLeft <= 0) return { failure: `rendering the folder took over ${SECONDS_FOR_ALL} s` }
    const began = performance.now()
    let root: string | undefined
    try {
      root = mkdtempSync(join(tmpdir(), 'leakpath-'))
      const [home, cwd] = [join(root, 'home'), join(root, 'copy')]
      mkdirSync(home)
      write(cwd, files)
      const { error, status, stdout, stderr } = spawnSync(program, args, {
        ...{ cwd, env: environment(home), encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] },
        ...{ timeout: SECONDS_FOR_ONE * 1000, killSignal: 'SIGKILL', maxBuffer: MOST_OUTPUT_MB * 2 ** 20 },
      })
      const code = (error as NodeJS.ErrnoException | undefined)?.code
      if (code === 'ETIMEDOUT') return { failure: `${name} took over ${SECONDS_FOR_ONE} s` }
      if (code === 'ENOBUFS') return { failure: `${name} wrote over ${MOST_OUTPUT_MB} MB` }
      return status === 0 ? { output: stdout } : { failure: `${name} fails on it`, log: stderr ?? '' }
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code === undefined) throw error
      return { failure: `it cannot be copied to the temporary folder (${code})` }
    } finally {
      if (root) rmSync(root, { recursive: true, force: true })
      this.secondsLeft -= (performance.now() - began) / 1000
    }
  }
}
