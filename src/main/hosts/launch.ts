import { InputError } from '../../shared/api/input-error'
import { routes } from '../../shared/api/routes'
import { stderr, stdout } from './cli/terminal'
import { runElectron } from './electron-process'

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

export interface LaunchOptions {
  /** Paths of files to open as one project. */
  files?: readonly string[]
  db?: string
  /** Print the address as a JSON document. */
  json?: boolean
}

/** Serves the workbench and prints its address. Resolves once a signal has stopped it. */
export async function serveWorkbench(options: LaunchOptions & { port?: number }): Promise<void> {
  const { port, db, files = [], json } = options
  const [{ Workbench }, { startBrowserHost }] = await Promise.all([
    import('../workbench/workbench'),
    import('./browser/server'),
  ])
  const workbench = new Workbench({ db })
  try {
    const route = await workbench.openFiles(files)
    const host = await startBrowserHost(workbench, port)
    try {
      const stopped = nextStopSignal()
      const url = route === routes.home ? host.url : `${host.url}#${route}`
      // Without the token in the address, nobody could use the server.
      if (!stdout.write(`${json ? JSON.stringify({ url }) : url}\n`))
        throw new InputError('Nothing reads the output, so the address cannot be given. The workbench has stopped.')
      if (stderr.terminal()) stderr.write('Open this address in a browser. Ctrl-C stops the workbench.\n')
      await stopped
    } finally {
      host.close()
    }
  } finally {
    workbench.close()
  }
}

/** Opens the desktop window, or says why it cannot and serves the workbench. Resolves when that is closed. */
export async function openWorkbench(options: LaunchOptions): Promise<void> {
  const obstacle = await runElectron(options.files ?? [], options.db)
  if (!obstacle) return
  stderr.write(`${obstacle.cause}, so the workbench is served to your browser.\n`)
  if (obstacle.remedy) stderr.write(`For a window of its own: ${obstacle.remedy}\n`)
  await serveWorkbench(options)
}

function nextStopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop)
      resolve()
    }
    for (const signal of STOP_SIGNALS) process.on(signal, stop)
  })
}
