import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { compileFunction, runInNewContext } from 'node:vm'
import { expect, onTestFinished } from 'vitest'
import { ROOT } from '../../../support/needs'
import { testPath } from '../../../support/test-folder'
import { PATIENTLY } from '../../../support/workbench'
import { createElectron, type Machine } from './stand-in'

interface Options extends Partial<Machine> {
  root?: string
  db?: string
  files?: string[]
}

/** Runs the built entry afresh, with `electron` and `process` replaced. */
function runEntry(root: string, electron: unknown, process: unknown) {
  const modules = new Map()
  function load(filename: string) {
    if (modules.has(filename)) return modules.get(filename).exports
    const module = { exports: {} }
    modules.set(filename, module)
    const require = (id: string) => {
      if (id === 'electron') return electron
      return id.startsWith('.') ? load(resolve(dirname(filename), id)) : createRequire(filename)(id)
    }
    const scope = { module, ...module, require, process, __filename: filename, __dirname: dirname(filename) }
    compileFunction(readFileSync(filename, 'utf8'), Object.keys(scope), { filename })(...Object.values(scope))
    return module.exports
  }
  load(join(root, JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).main))
}

/** The built desktop app on the stand-in. It quits when the test ends. */
export function launch({ root = ROOT, db = testPath(), files = [], ...rest }: Options = {}) {
  const defaults = {
    platform: 'linux',
    isPackaged: false,
    isFirstInstance: true,
    userData: testPath('profile'),
  } as const
  const machine = { ...defaults, ...rest }
  const { electron, windows, popups } = createElectron(machine)
  const argv = ['electron', ...(machine.isPackaged ? [] : [root]), `--db=${db}`, ...files]
  const { env, versions, pid, features, constrainedMemory } = process
  const kill = process.kill.bind(process)
  runEntry(root, electron, { argv, platform: machine.platform, env, versions, pid, features, constrainedMemory, kill })
  onTestFinished(() => void electron.app.quit())

  /** As in a sandbox, the preload is one script that can require nothing but `electron`. */
  function runPreload({ ipcRenderer, options }: (typeof windows)[number], senderFrame: unknown) {
    const invoke = async (name, ...args) => {
      const [, handler] = electron.ipcMain.handle.mock.calls.find(([handled]) => handled === name)
      return structuredClone(await handler({ senderFrame }, ...args))
    }
    const page = {}
    const contextBridge = { exposeInMainWorld: (name, api) => Object.assign(page, { [name]: api }) }
    const sandboxed = { contextBridge, ipcRenderer: Object.assign(ipcRenderer, { invoke }) }
    const require = (name) => (name === 'electron' ? sandboxed : undefined)
    runInNewContext(readFileSync(options.webPreferences.preload, 'utf8'), { require, exports: {} })
    return page.leakpath
  }

  /** Waits for the window, and acts as its page: it follows the host's routes, and calls the services. */
  async function page() {
    await expect.poll(() => windows.length, { ...PATIENTLY, interval: 1 }).toBe(1)
    const [window] = windows
    const bridge = runPreload(window, { url: 'leakpath://app/', parent: null })
    const go = (route: string) => {
      window.url = `leakpath://app/#${route}`
      window.webContents.emit('did-navigate-in-page', {}, window.url, true)
    }
    bridge.subscribe((event) => event.type === 'navigate' && go(event.route))
    const call = async (channel: string, input = {}) => {
      const reply = await bridge.call(channel, input)
      if (!reply.ok) throw new Error(reply.failure.message)
      return reply.value
    }
    const shows = (route: string) => expect.poll(() => window.url, PATIENTLY).toBe(`leakpath://app/#${route}`)
    /** Opens a sample, and waits for its verdict from a worker thread. */
    async function verdictOf(sampleId: string) {
      const { runId } = await call('samples.open', { sampleId })
      await expect.poll(async () => (await call('runs.get', { runId })).status, PATIENTLY).not.toMatch(/queued|running/)
      const { verdict, error } = await call('runs.get', { runId })
      return verdict ?? error
    }
    return { window, bridge, call, go, shows, verdictOf }
  }

  const menu = () => electron.Menu.setApplicationMenu.mock.lastCall[0].items
  const flatten = (items) => items.flatMap((item) => [item, ...flatten(item.submenu ?? [])])
  const menuItems = () => flatten(menu())
  const item = (label: string) => menuItems().find((each) => each.label?.replace('&', '') === label)
  const messages = () => electron.dialog.showMessageBox.mock.calls.map((args) => args.at(-1).detail)
  const request = (url: string): Promise<Response> => electron.protocol.handle.mock.lastCall[1]({ url })
  return { ...electron, ...machine, db, windows, popups, runPreload, page, menu, menuItems, item, messages, request }
}
