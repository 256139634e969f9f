import { type MessagePort, parentPort, workerData } from 'node:worker_threads'
import type { Progress } from '../../../shared/api/result'
import type { Policy } from '../../families/policy'
import type { InputFile } from '../../input/file'
import { isOutOfMemory } from '../../operations/memory'
import { openPolicy } from '../../operations/open/open-policy'
import { toFailure } from '../failure'
import { fileQueries } from './file-queries'
import type { WorkerMessage, WorkerRequest } from './messages'
import { queries } from './queries'

const port = parentPort as MessagePort
let policy: Policy | undefined

function send(message: WorkerMessage): void {
  port.postMessage(message)
}

function report(progress: Progress): void {
  send({ type: 'progress', progress })
}

function isAboutFiles(name: string): name is keyof typeof fileQueries {
  return name in fileQueries
}

port.on('message', async ({ name, input }: WorkerRequest) => {
  try {
    if (isAboutFiles(name)) return send({ type: 'answer', value: await fileQueries[name](workerData, input as never) })
    if (!policy) {
      report({ phase: 'Opening the policy', milliseconds: 0, covered: [] })
      policy = await openPolicy(workerData as InputFile[])
    }
    send({ type: 'answer', value: await queries[name](policy, input as never, report) })
  } catch (error) {
    if (isOutOfMemory(error)) return send({ type: 'out-of-memory' })
    send({ type: 'failure', failure: toFailure(error), whileOpening: !policy })
  }
})
