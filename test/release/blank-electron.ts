// Folders in the shape of Electron's distributions, with nothing to run. electron-builder packs the app into them.
import { mkdirSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { ROOT } from '../support/needs'

/** Loads one of electron-builder's own libraries. */
export const tool = createRequire(join(ROOT, 'packaging/node_modules/app-builder-lib/package.json'))

export const MAC_FRAMEWORK = 'Contents/Frameworks/Electron Framework.framework/Electron Framework'

/** The marker, the version, the number of fuses, and the fuses as Electron ships them. */
function fuseWire() {
  return Buffer.from(`${tool('@electron/fuses/dist/constants').SENTINEL}\x01\x0810110001`)
}

function windowsExecutable() {
  const { NtExecutable, NtExecutableResource, Resource } = tool('resedit')
  const executable = NtExecutable.createEmpty(false, false)
  const resources = NtExecutableResource.from(executable)
  const language = { lang: 1033, codepage: 1200 }
  const version = Resource.VersionInfo.create(1033, {}, [{ ...language, values: { ProductName: 'Electron' } }])
  version.outputToResourceEntries(resources.entries)
  resources.entries.push({ type: 10, id: 1, bin: Uint8Array.from(fuseWire()).buffer, ...language })
  resources.outputResource(executable)
  return Buffer.from(executable.generate())
}

const LAYOUTS = {
  linux: () => ({ electron: fuseWire(), 'resources/.keep': '' }),
  win: () => ({ 'electron.exe': windowsExecutable(), 'resources/.keep': '' }),
  mac: () => ({
    'Electron.app/Contents/Info.plist': tool('plist').build({ CFBundleIconFile: 'electron.icns' }),
    'Electron.app/Contents/MacOS/Electron': '',
    'Electron.app/Contents/Resources/electron.icns': '',
    'Electron.app/Contents/Frameworks/Electron Helper.app/Contents/Info.plist': tool('plist').build({}),
    'Electron.app/Contents/Frameworks/Electron Helper.app/Contents/MacOS/Electron Helper': '',
    [`Electron.app/${MAC_FRAMEWORK}`]: fuseWire(),
  }),
}

export function writeBlankElectron(os: keyof typeof LAYOUTS, folder: string) {
  for (const [path, content] of Object.entries(LAYOUTS[os]())) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content)
  }
}
