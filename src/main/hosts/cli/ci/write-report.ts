import { resolve } from 'node:path'
import { InputError } from '../../../../shared/api/input-error'
import { writeFiles } from '../write-files'

/** Refuses, before the long work, a report that would replace an input or another report. */
export function refuseClashes(inputs: readonly string[], reports: readonly (string | undefined)[]): void {
  const taken = new Set(inputs.map((path) => resolve(path)))
  for (const path of reports.filter((each) => each !== undefined)) {
    if (taken.has(resolve(path))) throw new InputError(`${path} is named twice. Give each report a file of its own.`)
    taken.add(resolve(path))
  }
}

export function writeReport(path: string, text: string): void {
  writeFiles([{ path, content: text }])
}
