import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/cli'
import { ROOT } from '../support/needs'

/** Stands in for npm: it logs its command and leaves what the real one would. */
const NPM = `
const fs = require('fs')
const command = process.argv.at(-1) === 'install' ? 'compile' : process.argv[2]
fs.appendFileSync('log', command + ' ')
if (fs.existsSync('break-' + command)) process.exit(1)
if (command === 'run') fs.mkdirSync('out/main', { recursive: true })
else if (command === 'compile') fs.writeFileSync(process.argv.at(-2) + '/index.js', 'module.exports = class {}')
else {
  fs.mkdirSync('node_modules/a', { recursive: true })
  fs.writeFileSync('node_modules/a/package.json', JSON.stringify(require('./package-lock.json').packages['node_modules/a']))
  fs.writeFileSync('node_modules/.package-lock.json', '{}')
}`

function lockOf(version) {
  return JSON.stringify({ packages: { '': {}, 'node_modules/a': { version }, 'node_modules/b': { optional: true } } })
}

function freshClone() {
  const root = scratchFolder()
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), text)
  }
  for (const path of ['scripts/ready.mjs', 'package.json']) cpSync(join(ROOT, path), join(root, path))
  write('npm-cli.js', NPM)
  write('package-lock.json', lockOf('1.0.0'))
  write('src/a.ts', '1')
  /** What it ran, and how it ended. */
  const errors: string[] = []
  const env = { npm_execpath: join(root, 'npm-cli.js'), DISPLAY: ':0' }
  const ready = (...args) => {
    write('log', '')
    const { status, stderr } = spawnSync(process.execPath, [join(root, 'scripts/ready.mjs'), ...args], { env })
    errors.push(String(stderr))
    return `${readFileSync(join(root, 'log'), 'utf8')}exit ${status}`
  }
  return { root, write, ready, env, errors }
}

test('installs and builds only what is missing or stale', () => {
  const { root, write, ready } = freshClone()
  expect(ready()).toBe('ci run exit 0')
  expect(ready()).toBe('exit 0')
  write('src/a.ts', '2')
  expect(ready()).toBe('run exit 0')
  write('package-lock.json', lockOf('1.0.1'))
  expect(ready()).toBe('ci run exit 0')
  rmSync(join(root, 'node_modules/.package-lock.json'))
  expect(ready()).toBe('ci exit 0')
})

test('a failed build stops it, and is tried again', () => {
  const { root, write, ready } = freshClone()
  write('break-run', '')
  expect(ready()).toBe('ci run exit 2')
  rmSync(join(root, 'break-run'))
  expect(ready()).toBe('run exit 0')
})

test('its npm is rid of an outer npm’s flags, and runs no install script', () => {
  const { root, write, ready } = freshClone()
  write('npm-cli.js', `${NPM}\nfs.writeFileSync(command, process.env.npm_config_global + process.argv)`)
  expect(ready()).toBe('ci run exit 0')
  expect(readFileSync(join(root, 'ci'), 'utf8')).toMatch(/^false.*--ignore-scripts/)
})

test('the older SQLite driver is built only where no other loads, and may fail', () => {
  const { root, write, ready, errors } = freshClone()
  write('node_modules/better-sqlite3-node20/index.js', 'throw 1')
  write('break-compile', '')
  expect(ready()).toBe('ci compile run exit 0')
  expect(errors[0]).toContain('SQLite was not built')
  write('node_modules/better-sqlite3/index.js', 'module.exports = class {}')
  rmSync(join(root, 'break-compile'))
  expect(ready()).toBe(Number(process.versions.napi) >= 10 ? 'exit 0' : 'compile exit 0')
  expect(ready()).toBe('exit 0')
})

test('Electron is fetched only for the desktop, and again after a failure, which is named', () => {
  const { write, ready, env, errors } = freshClone()
  const log = "require('fs').appendFileSync('log', 'fetch ' + (process.env.ELECTRON_GET_USE_PROXY ? 'by proxy ' : ''))"
  write('node_modules/electron/install.js', `${log}; throw new TypeError('fetch failed')`)
  expect(ready()).toBe('ci run exit 0')
  expect(ready('--desktop')).toBe('fetch exit 0')
  expect(errors[1]).toContain('Electron was not downloaded (fetch failed)')
  Object.assign(env, { HTTPS_PROXY: 'http://proxy.invalid' })
  expect(ready('--desktop')).toBe('fetch by proxy exit 0')
  for (const path of ['path.txt', 'dist/electron']) write(`node_modules/electron/${path}`, '')
  expect(ready('--desktop')).toBe('exit 0')
})

test('the lockfile keeps npm from running node-gyp for the prebuilt driver', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'))
  expect(packages['node_modules/better-sqlite3'].gypfile, 'Run `npm run dependencies`').toBe(false)
})
