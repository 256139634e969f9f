import { Braces } from 'lucide-react'
import { type ReactElement, useMemo } from 'react'
import type { CheckResult } from '../../shared/api/question'
import type { Project, Run } from '../../shared/api/records'
import type { Repair } from '../../shared/api/repair'
import type { Routes } from '../../shared/api/route-graph'
import { runReport } from '../../shared/reports/run-report'
import { ExportMenu } from '../ui/export-menu'
import { saveFile } from '../ui/save-file'

interface Props {
  project: Project
  run: Run
  result: CheckResult
  /** Goes into the report once it has been asked for. */
  repair?: Repair
  routes?: Routes
}

export function ExportRun({ project, run, result, repair, routes }: Props): ReactElement {
  const { number, revisionNumber, options, createdAt } = run
  const policy = `${project.name}, revision ${revisionNumber}`
  const report = useMemo(
    () => runReport({ policy, result, options, repair, routes, time: createdAt }),
    [policy, result, options, repair, routes, createdAt],
  )
  const stem = `leakpath-run-${number}`
  const saveJson = () => saveFile(`${stem}.json`, JSON.stringify(result, null, 2), 'application/json')
  return (
    <ExportMenu stem={stem} report={report} more={[{ label: 'Result (JSON)', icon: Braces, onAction: saveJson }]} />
  )
}
