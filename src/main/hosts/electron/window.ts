import { join } from 'node:path'
import { BrowserWindow, nativeTheme } from 'electron'
import { locations } from '../../workbench/locations'
import { broadcast } from './ipc'
import { APP_URL } from './protocol'

/** Brings the one window to the front, creating it where there is none, and shows the route if one is given. */
export function showWindow(route?: string): void {
  const [window] = BrowserWindow.getAllWindows()
  if (!window) {
    void createWindow().loadURL(`${APP_URL}#${route ?? '/'}`)
    return
  }
  // A page that is still loading hears no events.
  if (route && window.webContents.isLoading()) void window.loadURL(`${APP_URL}#${route}`)
  else if (route) broadcast({ type: 'navigate', route })
  if (window.isMinimized()) window.restore()
  window.focus()
}

function createWindow(): BrowserWindow {
  return new BrowserWindow({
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
}
