import { join } from 'node:path'
import { BrowserWindow, nativeTheme } from 'electron'
import { routes } from '../../../shared/api/routes'
import { locations } from '../../workbench/locations'
import { showContextMenu } from './context-menu'
import { confirmDiscard, confirmReload } from './dialogs'
import { broadcast } from './ipc'
import { APP_URL } from './protocol'

/** Settles once the page has loaded. Until then it hears no events. */
let loaded: Promise<unknown> = Promise.resolve()

/** Brings the one window to the front, creating it where there is none, and shows the route if one is given. */
export function showWindow(route?: string): BrowserWindow {
  const [window] = BrowserWindow.getAllWindows()
  if (!window) return createWindow(route ?? routes.home)
  if (route) void loaded.then(() => broadcast({ type: 'navigate', route }))
  if (window.isMinimized()) window.restore()
  window.show()
  return window
}

export function goInHistory(offset: -1 | 1): void {
  const history = BrowserWindow.getAllWindows()[0]?.webContents.navigationHistory
  if (history?.canGoToOffset(offset)) history.goToOffset(offset)
}

function load(window: BrowserWindow, route: string): void {
  // It is rejected where the window closes first.
  loaded = Promise.allSettled([window.loadURL(`${APP_URL}#${route}`)])
}

function createWindow(route: string): BrowserWindow {
  const window = new BrowserWindow({
    // Under this name Electron keeps the window's place, size and mode, and fits them to the displays at hand.
    name: 'workbench',
    windowStatePersistence: true,
    title: 'Leakpath',
    icon: join(locations.resources, 'icons/icon.png'),
    width: 1360,
    height: 860,
    minWidth: 900,
    minHeight: 560,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#111318' : '#f6f7f9',
    webPreferences: {
      preload: locations.preload,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  // A mouse's side buttons, on Windows and Linux.
  window.on('app-command', (_event, command) => {
    if (command === 'browser-backward') goInHistory(-1)
    else if (command === 'browser-forward') goInHistory(1)
  })
  const { webContents } = window
  webContents.on('context-menu', (_event, params) => showContextMenu(window, params))
  // Where a browser would ask, Electron just stays open. Preventing this event lets the window go.
  webContents.on('will-prevent-unload', (event) => {
    if (confirmDiscard(window)) event.preventDefault()
  })
  webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit') return
    const isWanted = await confirmReload(window, reason)
    if (window.isDestroyed()) return
    // From the Home screen, since the one that was open may crash again.
    if (isWanted) load(window, routes.home)
    else window.destroy()
  })
  load(window, route)
  return window
}
