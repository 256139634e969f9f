import { existsSync, realpathSync } from 'node:fs'
import { dirname, extname } from 'node:path'
import type { Command } from 'commander'
import { InputError } from '../../../shared/api/input-error'
import type { Report } from '../../../shared/reports/report'
import { printError } from './terminal'
import { writeFiles } from './write-files'

const FORMATS = ['.html', '.htm', '.svg', '.png', '.csv']

type Reports = typeof import('../../../shared/reports/run-report') &
  typeof import('../../../shared/reports/comparison-report')

export interface ReportFlag {
  report?: string[]
}

export function addReportFlag(command: Command): void {
  command.option(
    '--report <file>',
    'also write a report (.html), the graph (.svg, .png) or tables (.csv); repeatable',
    (path, earlier: string[] = []) => [...earlier, path],
  )
}

/** Refuses bad names now, before the long work. Gives nothing where no report is asked for. */
export function reportWriter(
  { report: paths }: ReportFlag,
  inputs: readonly string[],
): ((make: (reports: Reports) => Report | Promise<Report>) => Promise<void>) | undefined {
  if (!paths) return undefined
  const taken = inputs.filter((path) => existsSync(path)).map((path) => realpathSync(path))
  const vet = (path: string): void => {
    if (!FORMATS.includes(extname(path).toLowerCase())) {
      throw new InputError(`--report ${path}: the name must end in .html, .svg, .png or .csv, which chooses the form.`)
    }
    if (!existsSync(dirname(path)))
      throw new InputError(`--report ${path}: the folder ${dirname(path)} does not exist.`)
    if (existsSync(path) && taken.includes(realpathSync(path)))
      throw new InputError(`--report ${path}: this is an input.`)
  }
  paths.forEach(vet)
  return async (make) => {
    const reports = await import('../../operations/reports/files')
    const report = await make({
      ...(await import('../../../shared/reports/run-report')),
      ...(await import('../../../shared/reports/comparison-report')),
    })
    for (const asked of paths) {
      const files = await reports.reportFiles(report, asked)
      if (files.length === 0) printError(`${asked} was not written: there is no graph to draw.`)
      for (const { path } of files) vet(path)
      writeFiles(files)
      for (const { path } of files) printError(`Wrote ${path}`)
    }
  }
}
