import { contextBridge, type IpcRendererEvent, ipcRenderer } from 'electron'
import type { Bridge, WorkbenchEvent } from '../../../shared/api/bridge'
import { CALL, EVENT } from './ipc-names'

const bridge: Bridge = {
  call: (channel, input) => ipcRenderer.invoke(CALL, channel, input),
  subscribe(listener) {
    // The IPC event stays here: it would hand the page `ipcRenderer` itself.
    const forward = (_ipcEvent: IpcRendererEvent, event: WorkbenchEvent) => listener(event)
    ipcRenderer.on(EVENT, forward)
    return () => void ipcRenderer.removeListener(EVENT, forward)
  },
}

contextBridge.exposeInMainWorld('leakpath', bridge)
