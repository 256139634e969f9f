// As much of the `electron` module as Leakpath uses, with the rules that Electron's documentation sets on its use.
import { EventEmitter } from 'node:events'
import { vi } from 'vitest'

export interface Machine {
  platform: NodeJS.Platform
  isPackaged: boolean
  isFirstInstance: boolean
  userData: string
}

/** Emits an event that its listeners may prevent, and says whether one did. */
export function isPrevented(emitter: EventEmitter, name: string, details = {}, ...rest: unknown[]) {
  const preventDefault = vi.fn()
  emitter.emit(name, { ...details, preventDefault }, ...rest)
  return preventDefault.mock.calls.length > 0
}

export function createElectron({ platform, isPackaged, isFirstInstance, userData }: Machine) {
  let isReady = false
  const windows: BrowserWindow[] = []
  const popups: unknown[] = []
  const only = (whenReady: boolean, work = (..._args) => undefined as unknown) =>
    vi.fn((...args) => {
      if (isReady !== whenReady) throw new Error(`This must be called ${whenReady ? 'after' : 'before'} ready`)
      return work(...args)
    })

  const app = Object.assign(new EventEmitter(), {
    isPackaged,
    commandLine: { appendSwitch: only(false) },
    dock: platform === 'darwin' ? { setMenu: only(true) } : undefined,
    // Electron defines this on Windows alone.
    setAppUserModelId: platform === 'win32' ? vi.fn() : undefined,
    requestSingleInstanceLock: vi.fn(() => isFirstInstance),
    whenReady: () => new Promise((ready) => setImmediate(ready)).then(() => (isReady = true)),
    getPath: (name) => ({ userData, downloads: '/downloads' })[name],
    getVersion: () => '1.2.3',
    setAboutPanelOptions: vi.fn(),
    addRecentDocument: vi.fn(),
    clearRecentDocuments: vi.fn(),
    quit: vi.fn(() => app.emit('will-quit')),
    exit: vi.fn(),
  })

  class BrowserWindow extends EventEmitter {
    static getAllWindows = () => [...windows]
    /** The page's address, once it has loaded. */
    url?: string
    minimized = false
    ipcRenderer = new EventEmitter()
    webContents = Object.assign(new EventEmitter(), {
      setWindowOpenHandler: vi.fn(),
      navigationHistory: { canGoToOffset: vi.fn((_offset) => true), goToOffset: vi.fn() },
      isDestroyed: () => this.isDestroyed(),
      send: (name, event) => {
        if (this.url) this.ipcRenderer.emit(name, { sender: this.ipcRenderer }, structuredClone(event))
      },
    })
    show = vi.fn()
    isMinimized = () => this.minimized
    restore = () => (this.minimized = false)
    isDestroyed = () => !windows.includes(this)

    constructor(readonly options) {
      super()
      if (!isReady) throw new Error('Cannot create BrowserWindow before app is ready')
      if (windows.some((other) => other.options.name === options.name)) throw new Error('The name is in use')
      windows.push(this)
      app.emit('web-contents-created', {}, this.webContents)
    }

    async loadURL(url: string) {
      this.url = undefined
      await new Promise((loaded) => setTimeout(loaded, 50))
      this.url = url
      this.webContents.emit('did-navigate', {}, url)
    }

    destroy() {
      windows.splice(windows.indexOf(this), 1)
      app.emit('window-all-closed')
    }
  }

  const defaultSession = Object.assign(new EventEmitter(), {
    setPermissionRequestHandler: only(true),
    setPermissionCheckHandler: only(true),
    setSpellCheckerEnabled: only(true),
    setSpellCheckerLanguages: only(true),
    webRequest: { onBeforeRequest: only(true) },
  })
  const electron = {
    app,
    BrowserWindow,
    session: { defaultSession },
    nativeTheme: { themeSource: 'system' },
    ipcMain: { handle: vi.fn() },
    protocol: { registerSchemesAsPrivileged: only(false), handle: only(true) },
    Menu: {
      buildFromTemplate: (items) => ({ items, popup: () => popups.push(items) }),
      setApplicationMenu: only(true),
    },
    dialog: {
      showErrorBox: vi.fn(),
      showMessageBox: only(true, async () => ({ response: 0 })),
      showMessageBoxSync: only(true, () => 0),
      showOpenDialog: only(true, async () => ({ canceled: true, filePaths: [] })),
    },
  }
  return { electron, windows, popups }
}
