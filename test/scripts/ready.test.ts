import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/cli'
import { ROOT } from '../support/needs'

/** Stands in for npm: it logs its command and leaves what the real one would. */
const NPM = `
const fs = require('fs')
const command = process.argv[2]
fs.appendFileSync('log', command + ' ')
if (fs.existsSync('break-' + command)) process.exit(1)
if (command === 'run') fs.mkdirSync('out/main', { recursive: true })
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
  const ready = (...args) => {
    write('log', '')
    const env = { npm_execpath: join(root, 'npm-cli.js'), DISPLAY: ':0' }
    const { status } = spawnSync(process.execPath, [join(root, 'scripts/ready.mjs'), ...args], { env })
    return `${readFileSync(join(root, 'log'), 'utf8')}exit ${status}`
  }
  return { root, write, ready }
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

test('its npm is rid of an outer npm’s flags, and does not start it again', () => {
  const { root, write, ready } = freshClone()
  const asPrepare = `require('child_process').execFileSync(process.execPath, ['scripts/ready.mjs'])`
  write('npm-cli.js', `${NPM}\nfs.writeFileSync('global', process.env.npm_config_global)\n${asPrepare}`)
  expect(ready()).toBe('ci run exit 0')
  expect(readFileSync(join(root, 'global'), 'utf8')).toBe('false')
})

test('Electron is fetched only for the desktop, once, and may fail', () => {
  const { write, ready } = freshClone()
  write('node_modules/electron/install.js', "require('fs').appendFileSync('log', 'fetch '); process.exit(1)")
  expect(ready()).toBe('ci run exit 0')
  expect(ready('--desktop')).toBe('fetch exit 0')
  expect(ready('--desktop')).toBe('exit 0')
})
