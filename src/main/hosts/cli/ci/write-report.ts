import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { InputError } from '../../../../shared/api/input-error'

/** Refuses, before the long work, a report that would replace an input or another report. */
export function refuseClashes(inputs: readonly string[], reports: readonly (string | undefined)[]): void {
  const taken = new Set(inputs.map((path) => resolve(path)))
  for (const path of reports.filter((each) => each !== undefined)) {
    if (taken.has(resolve(path))) throw new InputError(`${path} is named twice. Give each report a file of its own.`)
    taken.add(resolve(path))
  }
}

export function writeReport(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
  } catch (error) {
    throw new InputError(`${path} cannot be written: ${(error as Error).message}`)
  }
}
