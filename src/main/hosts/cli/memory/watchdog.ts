// A thread that ends whatever the main thread is running, once the process has outgrown its ceiling.

import { Session } from 'node:inspector'
import { parentPort, workerData } from 'node:worker_threads'
import { CELL, STATE } from './watch-state'

const MS_BETWEEN_READINGS = 5

const cells: Int32Array = workerData

setInterval(() => {
  if (process.memoryUsage.rss() / 2 ** 20 <= Atomics.load(cells, CELL.ceilingMb)) return
  if (Atomics.compareExchange(cells, CELL.state, STATE.watched, STATE.fired) !== STATE.watched) return
  // A signal would do on Unix, but kills the process on Windows. This session is within the process, and opens no port.
  const session = new Session()
  session.connectToMainThread()
  session.post('Runtime.terminateExecution', () => {
    session.disconnect()
    parentPort?.postMessage('fired')
  })
}, MS_BETWEEN_READINGS)
