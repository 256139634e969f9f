import { app, dialog } from 'electron'
import { toFailure } from '../../workbench/failure'
import { Workbench } from '../../workbench/workbench'
import { type Launch, readArguments } from './arguments'
import { connectRenderer } from './ipc'
import { lockDown } from './lock-down'
import { installMenu } from './menu'
import { declareScheme, serveRenderer } from './protocol'
import { showWindow } from './window'

async function start(launch: Launch): Promise<void> {
  // macOS names the files that started the app before it is ready.
  const early = [...launch.files]
  let open = async (paths: string[]): Promise<void> => void early.push(...paths)
  app.on('open-file', (event, path) => {
    event.preventDefault()
    void open([path])
  })
  app.on('second-instance', (_event, _argv, _folder, data) => {
    const { files, db } = data as Launch
    if (db === undefined || db === launch.db) void open(files)
    else dialog.showErrorBox('Leakpath is already open', `It is using another database. Close it to open ${db}.`)
  })
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit()
  })
  declareScheme()
  await app.whenReady()

  const workbench = new Workbench({ db: launch.db })
  app.on('will-quit', () => workbench.close())
  app.on('activate', () => showWindow())
  open = async (paths) => {
    try {
      showWindow(paths.length > 0 ? await workbench.openFiles(paths) : undefined)
    } catch (error) {
      showWindow()
      dialog.showErrorBox('Leakpath cannot open this', toFailure(error).message)
    }
  }
  lockDown()
  serveRenderer()
  connectRenderer(workbench)
  installMenu(open)
  await open(early)
}

const launch = readArguments(process.argv, app.isPackaged)
if (app.requestSingleInstanceLock(launch)) {
  start(launch).catch((error: unknown) => {
    dialog.showErrorBox('Leakpath cannot start', toFailure(error).message)
    app.exit(2)
  })
} else {
  app.quit()
}
