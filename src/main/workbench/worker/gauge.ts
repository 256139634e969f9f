import type { Session } from 'node:inspector'
import { createRequire } from 'node:module'
import type { Worker } from 'node:worker_threads'
import { MEGABYTE } from '../../operations/memory'

/** Gives a thread's heap and buffers in megabytes, or 0 where it is not running. It interrupts a thread that is busy. */
export type Gauge = () => Promise<number>

interface Measurable {
  getHeapStatistics?(): Promise<{ total_heap_size: number; external_memory: number }>
}

const EXPRESSION = '(({ heapTotal, external }) => heapTotal + external)(process.memoryUsage())'
const REQUEST = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression: EXPRESSION } })

/** Before 22.16, Node can ask a busy thread only through its inspector. That is within the process, and opens no port. */
class ThreadInspector {
  private readonly session: Session = new (createRequire(__filename)('node:inspector').Session)()
  private readonly sessionIds = new Map<number, string>()
  private readonly waiting = new Map<string, (bytes: number) => void>()

  constructor() {
    const { session, sessionIds } = this
    session.connect()
    session.on('NodeWorker.attachedToWorker', ({ params }) => {
      sessionIds.set(Number(params.workerInfo.workerId), params.sessionId)
    })
    session.on('NodeWorker.receivedMessageFromWorker', ({ params }) => {
      this.answer(params.sessionId, JSON.parse(params.message).result?.result?.value ?? 0)
    })
    session.post('NodeWorker.enable', { waitForDebuggerOnStart: false })
  }

  gauge(thread: Worker): Gauge {
    const { threadId } = thread
    thread.once('exit', () => {
      this.answer(this.sessionIds.get(threadId) ?? '', 0)
      this.sessionIds.delete(threadId)
    })
    return () =>
      new Promise((resolve) => {
        const sessionId = this.sessionIds.get(threadId)
        if (!sessionId) return resolve(0)
        this.waiting.set(sessionId, (bytes) => resolve(bytes / MEGABYTE))
        this.session.post('NodeWorker.sendMessageToWorker', { sessionId, message: REQUEST }, () => {})
      })
  }

  private answer(sessionId: string, bytes: number): void {
    this.waiting.get(sessionId)?.(bytes)
    this.waiting.delete(sessionId)
  }
}

let inspector: ThreadInspector | undefined

/** Take one reading at a time, and do not end the thread during one: the inspector would swallow that. */
export function gaugeOf(thread: Worker & Measurable): Gauge {
  if (!thread.getHeapStatistics && process.features.inspector) {
    inspector ??= new ThreadInspector()
    return inspector.gauge(thread)
  }
  return async () => {
    const heap = await thread.getHeapStatistics?.().catch(() => undefined)
    return heap ? (heap.total_heap_size + heap.external_memory) / MEGABYTE : 0
  }
}
