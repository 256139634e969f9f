import { BrowserWindow, ipcMain } from 'electron'
import type { Bridge, WorkbenchEvent } from '../../../shared/api/bridge'
import { CALL, EVENT } from './ipc-names'
import { isAppUrl } from './protocol'

export function broadcast(event: WorkbenchEvent): void {
  for (const window of BrowserWindow.getAllWindows()) {
    if (!window.webContents.isDestroyed()) window.webContents.send(EVENT, event)
  }
}

export function connectRenderer(bridge: Bridge): void {
  ipcMain.handle(CALL, ({ senderFrame }, channel: string, input: unknown) => {
    if (!senderFrame || senderFrame.parent || !isAppUrl(senderFrame.url)) {
      throw new Error('Only the workbench’s own page may call it')
    }
    return bridge.call(channel, input)
  })
  bridge.subscribe(broadcast)
}
