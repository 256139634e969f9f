import type { Source } from '../../../shared/language/span'
import type { Inspection } from './inspection'

const LONGEST_CHECK_SECONDS = 60

let worker: Worker | undefined
let lastRequest: Promise<unknown> = Promise.resolve()

function ask(sources: readonly Source[]): Promise<Inspection> {
  worker ??= new Worker(new URL('./inspection-worker.ts', import.meta.url), { type: 'module' })
  const asked = worker
  return new Promise((resolve) => {
    const settle = (inspection: Inspection): void => {
      clearTimeout(timer)
      resolve(inspection)
    }
    const giveUp = (cause: string): void => {
      asked.terminate()
      worker = undefined
      settle({
        problems: [{ file: 0, start: 0, end: 0, line: 1, message: `the model could not be checked: ${cause}` }],
      })
    }
    const timer = setTimeout(
      () => giveUp(`it takes more than ${LONGEST_CHECK_SECONDS} s`),
      LONGEST_CHECK_SECONDS * 1000,
    )
    asked.onmessage = ({ data }) => settle(data)
    asked.onerror = ({ message }) => giveUp(message ?? 'the checker did not start')
    asked.postMessage(sources)
  })
}

/** Checks off the page's thread: a large model, or a constraint over large sets, takes seconds. Never rejects. */
export function inspectApart(sources: readonly Source[]): Promise<Inspection> {
  const answer = lastRequest.then(() => ask(sources))
  lastRequest = answer
  return answer
}
