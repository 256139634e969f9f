// Makes a clone ready to run: installs what is missing or stale, then builds what is. Needs nothing but Node.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const BUILD_INPUTS = ['src', 'bin', 'resources', 'package.json', 'package-lock.json', 'electron.vite.config.ts']
/** Inside the build's own folder, which every build empties. */
const BUILD_STAMP = 'out/main/.built-from'
const ELECTRON = 'node_modules/electron'
/** Set for the npm that this script starts, which would run it again as `prepare`. */
const NESTED = 'LEAKPATH_GETTING_READY'
const PLAIN_NPM = { npm_config_global: 'false', npm_config_location: 'project', npm_config_dry_run: 'false' }

/** @param {string} path */
function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'))
}

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(message)
  process.exit(2)
}

/** Its output goes to standard error, which leaves standard output to Leakpath. @param {string[]} args */
function npm(...args) {
  const cli = process.env.npm_execpath
  /** @type {import('node:child_process').StdioOptions} */
  const stdio = ['ignore', 2, 2]
  // The flags of an npm that runs this script, as in `npm install --global` or `npm pack --dry-run`, are inherited.
  const env = { ...process.env, ...PLAIN_NPM, [NESTED]: '1' }
  const { status } = cli?.endsWith('npm-cli.js')
    ? spawnSync(process.execPath, [cli, ...args], { stdio, env })
    : spawnSync(`npm ${args.join(' ')}`, { stdio, env, shell: true })
  if (status !== 0) fail(`npm ${args.join(' ')} failed.`)
}

function checkNode() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
  const [leastMajor, leastMinor] = readJson('package.json').engines.node.match(/\d+/g).map(Number)
  if (major > leastMajor || (major === leastMajor && minor >= leastMinor)) return
  fail(`Leakpath needs Node ${leastMajor}.${leastMinor} or later, and this is ${process.versions.node}.`)
}

/** By versions, not by dates, which a checkout or a copy changes. */
function isInstalled() {
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync('node_modules/.package-lock.json')) return false
  /** @type {Record<string, { version: string, optional?: boolean, devOptional?: boolean }>} */
  const packages = readJson('package-lock.json').packages
  return Object.entries(packages).every(([folder, { version, optional, devOptional }]) => {
    if (folder === '') return true
    const manifest = `${folder}/package.json`
    return existsSync(manifest) ? readJson(manifest).version === version : optional || devOptional
  })
}

/** @param {string} path @returns {string[]} */
function filesAt(path) {
  if (!existsSync(path)) return []
  if (!statSync(path).isDirectory()) return [path]
  return readdirSync(path).flatMap((name) => filesAt(`${path}/${name}`))
}

function buildIfStale() {
  // The saved bytecode is for one version of Node.
  const hash = createHash('sha256').update(process.version)
  for (const path of BUILD_INPUTS.flatMap(filesAt).sort()) hash.update(`${path}\0`).update(readFileSync(path))
  const stamp = hash.digest('hex')
  if (existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === stamp) return
  console.error('Building Leakpath…')
  npm('run', '--silent', 'build')
  writeFileSync(BUILD_STAMP, stamp)
}

/** Electron's binary does not come from npm. Without it the workbench opens in a browser, so one try is enough. */
function fetchElectronOnce() {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY
  const tried = `${ELECTRON}/.download-tried`
  if (!hasDisplay || process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) return
  if (existsSync(`${ELECTRON}/dist`) || existsSync(tried)) return
  console.error('Downloading Electron…')
  spawnSync(process.execPath, [`${ELECTRON}/install.js`], { stdio: 'ignore', timeout: 300_000 })
  writeFileSync(tried, '')
}

/**
 * In `npm install --global GIT-URL`, the npm that prepares the temporary clone inherits the flag. It replaces the
 * installation with a link to that clone, which is then deleted, and the install reports success.
 */
function refuseLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global_prefix: prefix } = process.env
  if (!isGitInstall || !prefix) return
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/leakpath')
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync('.')) return
  fail(
    'This npm cannot install a git URL with --global. Run `npm pack GIT-URL`, and install the tarball that it makes.',
  )
}

if (process.env[NESTED]) process.exit(0)
process.chdir(fileURLToPath(new URL('..', import.meta.url)))
checkNode()
refuseLinkToTemporaryClone()
if (!isInstalled()) {
  console.error('Installing packages. On Node 20 this compiles SQLite, which takes a minute or two…')
  // Node 20 would get warnings about the packages that it does not use.
  npm('ci', '--include=dev', '--include=optional', '--no-audit', '--no-fund', '--loglevel=error')
}
buildIfStale()
if (process.argv.includes('--desktop')) fetchElectronOnce()
