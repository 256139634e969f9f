import { join } from 'node:path'
import { app, dialog, session } from 'electron'
import { toFailure } from '../../workbench/failure'
import { locations } from '../../workbench/locations'
import { Workbench } from '../../workbench/workbench'
import { EXIT } from '../cli/exit-codes'
import { type Launch, readArguments } from './arguments'
import { Desktop } from './desktop'
import { confirmNoSandbox, showFailure } from './dialogs'
import { handleDownloads } from './downloads'
import { connectRenderer } from './ipc'
import { lockDown, lockDownSession } from './lock-down'
import { declareScheme, serveRenderer } from './protocol'
import { showWindow } from './window'

/** The `appId` of electron-builder.yml. Windows groups a window with its shortcut by it. */
const APP_ID = 'app.leakpath.Leakpath'

async function start(launch: Launch): Promise<void> {
  // macOS names the files that started the app before it is ready.
  const early = [...launch.files]
  let open = (paths: string[]): void => void early.push(...paths)
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open([path])
  })
  app.on('second-instance', (_event, _argv, _folder, data) => {
    const { files, db } = data as Launch
    if (!db || db === launch.db) open(files)
    else showFailure('Leakpath is already open', `It is using another database. Close it to open ${db}.`)
  })
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit()
  })
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID)
  app.setAboutPanelOptions({
    applicationName: 'Leakpath',
    applicationVersion: app.getVersion(),
    iconPath: unpacked(join(locations.resources, 'icons/icon.png')),
  })
  lockDown()
  declareScheme()
  await app.whenReady()
  // An AppImage's launcher switches the sandbox off unasked, where the system refuses it.
  const { APPIMAGE } = process.env
  if (APPIMAGE && process.argv.includes('--no-sandbox') && !confirmNoSandbox(APPIMAGE)) return app.quit()
  lockDownSession(session.defaultSession)

  const workbench = new Workbench({ db: launch.db, workerScript: unpacked(locations.worker) })
  app.on('will-quit', () => workbench.close())
  serveRenderer()
  connectRenderer(workbench)
  handleDownloads()
  const desktop = new Desktop(workbench)
  await desktop.refresh()
  app.on('activate', () => showWindow())
  open = (paths) => void desktop.open(paths)
  open(early)
}

/** Where a file of `asarUnpack` really is, for code that reads it without Electron's help. */
function unpacked(path: string): string {
  return app.isPackaged ? path.replace(locations.root, () => `${locations.root}.unpacked`) : path
}

const launch = readArguments(process.argv, app.isPackaged)
if (app.requestSingleInstanceLock(launch)) {
  start(launch).catch((error: unknown) => {
    dialog.showErrorBox('Leakpath cannot start', toFailure(error).message)
    app.exit(EXIT.badInput)
  })
} else {
  app.quit()
}
