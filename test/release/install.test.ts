import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { serve } from '../e2e/support/serve'
import { apiAt } from '../support/http-api'
import { findProgram } from '../support/needs'
import { samplePath } from '../support/workbench'
import { attempt, barePath, copyAsRepository, pathForNode, run } from './support'

const NPM_ENV = {
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  // Node 20's SQLite is compiled here and not downloaded. Without optimisation that takes seconds.
  npm_config_build_from_source: 'true',
  CFLAGS: '-O0',
  CXXFLAGS: '-O0',
  ...(findProgram('ccache') && { CC: 'ccache cc', CXX: 'ccache c++' }),
}

const scratch = mkdtempSync(join(tmpdir(), 'leakpath-release-'))
const repository = join(scratch, 'repository')
const gitUrl = `git+${pathToFileURL(repository)}`
let packing: ReturnType<typeof pack> | undefined
const tarball = () => (packing ??= pack())
const sources = { tarball: async () => (await tarball()).path, git: async () => gitUrl }

/** In a fresh clone, and by Node 20, so that Node 24 meets bytecode that is not its own. */
async function pack() {
  const place = { cwd: repository, env: { ...NPM_ENV, PATH: await pathForNode(20) } }
  const output = await run(['npm', 'pack', '--json', '--silent', '--pack-destination', scratch], place)
  const [{ filename, files }] = Object.values(JSON.parse(output))
  return { path: join(scratch, filename), files: files.map(({ path }) => path) }
}

beforeAll(() => copyAsRepository(repository))
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

/** Only Node 20 is given a toolchain. */
async function install(major: number, source: string, flags: string[]) {
  const folder = mkdtempSync(join(scratch, 'user-'))
  const PATH = await (major === 20 ? pathForNode(major) : barePath(major, join(folder, 'path')))
  const env = { ...NPM_ENV, PATH, XDG_DATA_HOME: join(folder, 'data') }
  expect(await run(['node', '--version'], { cwd: folder, env })).toMatch(`v${major}.`)
  const isGlobal = flags.includes('--global')
  if (!isGlobal) writeFileSync(join(folder, 'package.json'), '{}')
  await run(['npm', 'install', ...flags, ...(isGlobal ? ['--prefix', folder] : []), source], { cwd: folder, env })
  const command = join(folder, isGlobal ? 'bin/leakpath' : 'node_modules/.bin/leakpath')
  const cwd = join(folder, 'mes modèles')
  mkdirSync(cwd)
  return { command, env, leakpath: (...args: string[]) => attempt([command, ...args], { cwd, env }) }
}

test('the tarball holds the build and its resources, and no sources', async () => {
  const packed = (await tarball()).files
  const needed = ['bin/leakpath.js', 'out/main/worker.js', 'out/renderer/index.html', 'resources/samples/selx.acm']
  expect(packed).toEqual(expect.arrayContaining(needed))
  expect(packed.filter((path) => !/^(bin\/|out\/|resources\/|docs\/|package\.json|README|LICENSE)/.test(path))).toEqual(
    [],
  )
})

test.for([
  { major: 20, source: 'tarball', flags: [] },
  { major: 24, source: 'tarball', flags: ['--global'] },
  { major: 20, source: 'git', flags: [] },
  { major: 24, source: 'git', flags: [] },
])('check and serve work on Node $major, from $source $flags', async ({ major, source, flags }) => {
  const { command, env, leakpath } = await install(major, await sources[source](), flags)
  const model = await leakpath('check', samplePath('selx.acm'), '--json', '--project', 'Installed')
  expect([model.status, model.stderr]).toEqual([1, expect.stringContaining('Recorded')])
  expect(JSON.parse(model.stdout).verdict).toBe('unsafe')
  const policy = await leakpath('check', samplePath('selinux/webshop.33'), '--from', 'webshop_t', '--reach', 'sysadm_t')
  expect(policy).toMatchObject({ status: 1, stdout: expect.stringContaining('allow '), stderr: '' })

  const { url, stop } = await serve(['serve'], env, [command])
  const { call, ended, get } = apiAt(url)
  const script = /src="\.(\/assets\/[^"]+)"/.exec(await (await get('/')).text())?.[1] as string
  expect((await get(script)).status).toBe(200)
  expect(await call('projects.list', {})).toMatchObject([{ name: 'Installed', runCount: 1 }])
  const { runId } = await call('samples.open', { sampleId: 'webshop' })
  expect(await ended(runId as number)).toMatchObject({ status: 'done', verdict: 'unsafe' })
  expect(await stop()).toEqual({ code: 0, errors: '' })

  const opened = await serve(['open'], { ...env, DISPLAY: ':unused' }, [command])
  expect((await opened.stop()).errors).toContain('The package electron is not installed')
})

test('a clone starts on Node 22 with no toolchain', async () => {
  const folder = mkdtempSync(join(scratch, 'user-'))
  const env = { ...NPM_ENV, PATH: await barePath(22, join(folder, 'path')), XDG_DATA_HOME: join(folder, 'data') }
  await run(['git', 'clone', '--quiet', repository, 'clone'], { cwd: folder })
  const place = { cwd: join(folder, 'clone'), env }
  for (const command of [['run', 'ready'], ['ci']]) {
    await run(['npm', ...command], place)
    const check = ['node', 'bin/leakpath.js', 'check', samplePath('selx.acm'), '--project', 'Installed']
    expect((await attempt(check, place)).stderr).toContain('Recorded')
    expect(existsSync(join(place.cwd, 'node_modules/better-sqlite3/build'))).toBe(false)
  }
})

test('a global install from git, which npm leaves as a dangling link, is refused with the way round', async () => {
  await expect(install(24, gitUrl, ['--global'])).rejects.toThrow('Run `npm pack GIT-URL`')
})

test('with install scripts blocked, Node 24 has all it needs', async () => {
  const { leakpath } = await install(24, await sources.tarball(), ['--ignore-scripts'])
  expect((await leakpath('check', samplePath('selx.acm'), '--project', 'Installed')).stderr).toContain('Recorded')
})

test('with install scripts blocked, Node 20 still checks, and says why it cannot serve', async () => {
  const { leakpath } = await install(20, await sources.tarball(), ['--ignore-scripts'])
  expect(await leakpath('check', samplePath('selx.acm'))).toMatchObject({ status: 1, stderr: '' })
  expect(await leakpath('serve')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^.*SQLite driver.*Node 22.*\n$/),
  })
})
