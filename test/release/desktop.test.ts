import { createHash } from 'node:crypto'
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { launch } from '../main/hosts/electron/launch'
import { scratchFolder } from '../support/cli'
import { ROOT } from '../support/needs'
import { watchNetwork } from '../support/watch-network'
import { MAC_FRAMEWORK, tool, writeBlankElectron } from './blank-electron'
import { run } from './support'

const APP_ID = 'app.leakpath.Leakpath'
const PLATFORMS = {
  linux: { app: 'linux-unpacked', fused: 'leakpath', resources: 'resources', binary: 'linux-x64' },
  win: { app: 'win-unpacked', fused: 'Leakpath.exe', resources: 'resources', binary: 'win32-x64' },
  mac: { app: 'mac/Leakpath.app', fused: MAC_FRAMEWORK, resources: 'Contents/Resources', binary: 'darwin-x64' },
}

beforeAll(() => run(['npm', 'ci', '--prefer-offline', '--no-audit', '--no-fund'], { cwd: join(ROOT, 'packaging') }))

/** Runs electron-builder up to the unpacked app, off the network, and checks what holds for every platform. */
async function pack(os: keyof typeof PLATFORMS) {
  const folder = scratchFolder()
  writeBlankElectron(os, join(folder, 'electron'))
  const config = {
    extends: join(ROOT, 'electron-builder.yml'),
    electronDist: join(folder, 'electron'),
    directories: { output: folder },
    // Only macOS has the program that signs.
    electronFuses: { resetAdHocDarwinSignature: false },
    mac: { identity: null },
  }
  writeFileSync(join(folder, 'config.json'), JSON.stringify(config))
  const builder = [process.execPath, 'packaging/node_modules/electron-builder/cli.js']
  const flags = [`--${os}`, 'dir', '--x64', '--publish', 'never', '--config', join(folder, 'config.json')]
  const network = watchNetwork()
  await run([...builder, ...flags], { cwd: ROOT, env: { ...network.env, npm_config_update_notifier: 'false' } })
  expect(network.attempts()).toEqual([])

  const { fused, resources, binary } = PLATFORMS[os]
  const app = join(folder, PLATFORMS[os].app)
  const archive = join(app, resources, 'app.asar')
  const asar = tool('@electron/asar')
  const paths: string[] = asar.listPackage(archive)
  expect(paths).toEqual(expect.arrayContaining(['/out/main/electron.js', '/out/preload/preload.js']))
  expect(
    paths.filter((path) => !/^\/(out|resources|package\.json|node_modules($|\/better-sqlite3($|\/)))/.test(path)),
  ).toEqual([])
  expect(paths.filter((path) => /\.(cache|c|cpp)$/.test(path))).toEqual([])
  for (const path of [`node_modules/better-sqlite3/prebuilds/${binary}.node`, 'out/main/worker.js']) {
    expect(existsSync(join(`${archive}.unpacked`, path)), path).toBe(true)
  }
  expect(readFuses(join(app, fused))).toEqual(['EnableEmbeddedAsarIntegrityValidation', 'OnlyLoadAppFromAsar'])
  const hash = createHash('sha256').update(asar.getRawHeader(archive).headerString).digest('hex')
  return { app, archive, hash }
}

/** Those that are on. */
function readFuses(path: string) {
  const { FuseV1Options } = tool('@electron/fuses')
  const { SENTINEL } = tool('@electron/fuses/dist/constants')
  const bytes = readFileSync(path, 'latin1')
  const wire = bytes.slice(bytes.indexOf(SENTINEL) + SENTINEL.length + 2).slice(0, 8)
  return [...wire].flatMap((state, index) => (state === '1' ? FuseV1Options[index] : []))
}

test('the Linux app answers a question from its own files alone', async () => {
  const { archive } = await pack('linux')
  // Electron shows the archive as a folder, and here it becomes one. The worker must come from the unpacked files.
  tool('@electron/asar').extractAll(archive, `${archive}.folder`)
  rmSync(archive)
  renameSync(`${archive}.folder`, archive)
  rmSync(join(archive, 'out/main/worker.js'))

  const { page, request, menuItems, app } = launch({ root: archive, isPackaged: true })
  const { verdictOf } = await page()
  expect([await verdictOf('selx'), await verdictOf('webshop')]).toEqual(['unsafe', 'unsafe'])
  expect(await (await request('leakpath://app/')).text()).toContain('id="root"')
  expect(menuItems().filter(({ role }) => role === 'toggleDevTools')).toEqual([])
  expect(existsSync(app.setAboutPanelOptions.mock.lastCall[0].iconPath)).toBe(true)
  expect(JSON.parse(readFileSync(join(archive, 'package.json'), 'utf8')).desktopName).toBe(`${APP_ID}.desktop`)
})

test('the macOS bundle has its icon, its file types and the archive’s hash', async () => {
  const { app, hash } = await pack('mac')
  const info = tool('plist').parse(readFileSync(join(app, 'Contents/Info.plist'), 'utf8'))
  expect(info).toMatchObject({
    CFBundleIdentifier: APP_ID,
    CFBundleDocumentTypes: [{ CFBundleTypeExtensions: ['acm'] }, { CFBundleTypeExtensions: ['leakpath'] }],
    ElectronAsarIntegrity: { 'Resources/app.asar': { hash } },
  })
  const icon = readFileSync(join(app, 'Contents/Resources', info.CFBundleIconFile))
  expect(icon.equals(readFileSync(join(ROOT, 'packaging/icon.icns')))).toBe(true)
})

test('the Windows executable has its icon and the archive’s hash, and takes the installer’s id', async () => {
  const { app, hash } = await pack('win')
  const { NtExecutable, NtExecutableResource, Resource } = tool('resedit')
  const { entries } = NtExecutableResource.from(NtExecutable.from(readFileSync(join(app, 'Leakpath.exe'))))
  expect(Resource.IconGroupEntry.fromEntries(entries)[0].icons).toHaveLength(6)
  expect(Buffer.from(entries.find(({ id }) => id === 'ELECTRONASAR').bin).toString()).toContain(hash)
  const desktop = launch({ platform: 'win32' })
  await desktop.page()
  expect(desktop.app.setAppUserModelId).toHaveBeenCalledWith(APP_ID)
})
