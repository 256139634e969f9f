import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { findProgram, ROOT } from '../support/needs'

interface Place {
  cwd: string
  env?: NodeJS.ProcessEnv
}

const ADDED_BY_TOOLS =
  /^(npm_(?!config_)|npm_config_((local_|global_)?prefix|yes|package|call|loglevel)$|NODE_ENV$|VITEST)/
/** As in a fresh shell, and with the user's own settings for npm. */
const SHELL_ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !ADDED_BY_TOOLS.test(name)))

export function attempt([program, ...args]: string[], { cwd, env }: Place) {
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((done) => {
    execFile(program, args, { cwd, env: { ...SHELL_ENV, ...env }, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    )
  })
}

/** Returns the output of a command that must succeed. */
export async function run(command: string[], place: Place) {
  const { status, stdout, stderr } = await attempt(command, place)
  if (status !== 0) throw new Error(`${command.join(' ')} ended with ${status}\n${stdout}\n${stderr}`)
  return stdout.trim()
}

/** A PATH on which `node` has this major version: one of the machine's own, or else the registry's. */
export async function pathForNode(major: number) {
  const folders = String(process.env.PATH).split(delimiter)
  const startingAt = (first: string) => [first, ...folders.filter((each) => !each.startsWith(ROOT))].join(delimiter)
  for (const folder of folders.filter((each) => existsSync(join(each, 'node')))) {
    if ((await run([join(folder, 'node'), '--version'], { cwd: ROOT })).startsWith(`v${major}.`))
      return startingAt(folder)
  }
  return startingAt(dirname(await run(['npx', '--yes', `node@${major}`, '-p', 'process.execPath'], { cwd: ROOT })))
}

/** Fills the folder to be the whole PATH of a machine with this Node, npm and git, and no Python, make or compiler. */
export async function barePath(major: number, folder: string) {
  mkdirSync(folder)
  const [nodeFolder] = (await pathForNode(major)).split(delimiter)
  symlinkSync(join(nodeFolder, 'node'), join(folder, 'node'))
  // Git's own scripts need the last five.
  for (const name of ['npm', 'git', 'sh', 'sed', 'basename', 'dirname', 'uname', 'expr'])
    symlinkSync(findProgram(name), join(folder, name))
  return folder
}

/** Commits the working tree as it stands to a new repository, which so holds nothing installed or built. */
export async function copyAsRepository(folder: string) {
  const listed = await run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT })
  mkdirSync(folder, { recursive: true })
  for (const path of listed.split('\0').filter((each) => each && existsSync(join(ROOT, each)))) {
    cpSync(join(ROOT, path), join(folder, path))
  }
  const git = (...args: string[]) => run(['git', '-c', 'user.name=Test', '-c', 'user.email=', ...args], { cwd: folder })
  await git('init', '--quiet')
  await git('add', '--all')
  await git('commit', '--quiet', '--no-gpg-sign', '--message=Copy')
}
