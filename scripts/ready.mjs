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
const OLDER_DRIVER = 'node_modules/better-sqlite3-node20'
const DOWNLOAD_MS = 600_000
const LINES_OF_FAILURE = 25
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

/** @param {string[]} args @param {import('node:child_process').StdioOptions} stdio */
function spawnNpm(args, stdio) {
  const cli = process.env.npm_execpath
  // The flags of an npm that runs this script, as in `npm install --global` or `npm pack --dry-run`, are inherited.
  const options = { stdio, env: { ...process.env, ...PLAIN_NPM }, maxBuffer: Number.POSITIVE_INFINITY }
  return cli?.endsWith('npm-cli.js')
    ? spawnSync(process.execPath, [cli, ...args], options)
    : spawnSync(`npm ${args.join(' ')}`, { ...options, shell: true })
}

/** Its output goes to standard error, which leaves standard output to Leakpath. @param {string[]} args */
function npm(...args) {
  if (spawnNpm(args, ['ignore', 2, 2]).status !== 0) fail(`npm ${args.join(' ')} failed.`)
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

/** In a process of its own, since a binary for another Node may crash it. @param {string} driver */
function loads(driver) {
  return spawnSync(process.execPath, ['-e', `new (require('./${driver}'))(':memory:')`]).status === 0
}

/** src/main/store/sqlite.ts chooses in the same way. Without a driver, all but the workbench still works. */
function buildOlderDriverIfNeeded() {
  // A clone that is only being packed is never run.
  if (process.env.npm_command === 'pack' || process.env._PACOTE_NO_PREPARE_) return
  if (Number(process.versions.napi) >= 10 && loads('node_modules/better-sqlite3')) return
  if (!existsSync(OLDER_DRIVER) || loads(OLDER_DRIVER)) return
  console.error('This Node or system needs its own build of SQLite. Compiling one takes a minute or two…')
  const { status, stderr } = spawnNpm(['run', '--silent', '--prefix', OLDER_DRIVER, 'install'], 'pipe')
  if (status === 0) return
  console.error(String(stderr).trim().split('\n').slice(-LINES_OF_FAILURE).join('\n'))
  console.error('SQLite was not built. That takes Python, make and a C++20 compiler. The next start tries again.')
}

/** Electron's downloader heeds a proxy only when told to, and knows nothing of npm's. */
function proxySettings() {
  const { env } = process
  const proxy = env.https_proxy || env.HTTPS_PROXY || env.http_proxy || env.HTTP_PROXY
  const npmProxy = env.npm_config_https_proxy || env.npm_config_proxy
  if (proxy) return { ELECTRON_GET_USE_PROXY: 'true' }
  return npmProxy ? { ELECTRON_GET_USE_PROXY: 'true', HTTPS_PROXY: npmProxy } : {}
}

/** Electron's binary does not come from npm. Without it the workbench opens in a browser. */
function fetchElectronIfMissing() {
  const { env } = process
  const hasDisplay = process.platform !== 'linux' || env.DISPLAY || env.WAYLAND_DISPLAY
  if (!hasDisplay || env.ELECTRON_SKIP_BINARY_DOWNLOAD || env.ELECTRON_OVERRIDE_DIST_PATH) return
  // Its installer writes this file last.
  if (existsSync(`${ELECTRON}/path.txt`) && existsSync(`${ELECTRON}/dist`)) return
  console.error('Downloading Electron…')
  const { status, stderr, error } = spawnSync(process.execPath, [`${ELECTRON}/install.js`], {
    env: { ...env, ...proxySettings() },
    encoding: 'utf8',
    timeout: DOWNLOAD_MS,
  })
  if (status === 0) return
  const reason = error ? 'it took too long' : (/^\w*Error\b.*?: (.+)/m.exec(stderr)?.[1] ?? stderr.trim())
  console.error(`Electron was not downloaded (${reason}). The next start tries again.`)
  console.error(
    'Set HTTPS_PROXY or ELECTRON_MIRROR if you need one, or ELECTRON_SKIP_BINARY_DOWNLOAD=1 to stop trying.',
  )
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

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
checkNode()
refuseLinkToTemporaryClone()
if (!isInstalled()) {
  console.error('Installing packages…')
  // Node 20 would get warnings about the packages that it does not use. Only SQLite has a script, and may not need it.
  npm('ci', '--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error')
}
buildOlderDriverIfNeeded()
buildIfStale()
if (process.argv.includes('--desktop')) fetchElectronIfMissing()
