// What is riskiest in a project's policy: the screen on which a project opens, and its parts in History and Compare.

import './findings.css'
import { Download, FileText, MessageCircleQuestionMark, Table2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { StoredAudit } from '../../shared/api/audit'
import { DEFAULT_OPTIONS, type RunOptions } from '../../shared/api/question'
import type { Project, Revision } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { toCsv } from '../../shared/csv'
import { findingsTable } from '../../shared/reports/audit-report'
import { call } from '../api/client'
import { useFixed, useLive } from '../api/hooks'
import { NeedsModel } from '../model/needs-model'
import { Button } from '../ui/button'
import { Loaded } from '../ui/feedback'
import { Screen } from '../ui/layout'
import { ActionMenu } from '../ui/menu'
import { fileNameOf, saveFile } from '../ui/save-file'
import { attempt, toast } from '../ui/toast'
import { SettingsButton } from './audit-settings'
import { AuditView } from './audit-view'
import { Auditing } from './auditing'

function ExportAudit({
  name,
  revision,
  audit,
}: {
  name: string
  revision: Revision
  audit: StoredAudit
}): ReactElement {
  const saveReport = async (): Promise<void> => {
    if (!audit.advice) toast('The report will be saved once its plan has been worked out, which can take a minute.')
    saveFile(fileNameOf(name, '-audit.html'), await call('audits.report', { revisionId: revision.id }), 'text/html')
  }
  const saveTable = (): void => {
    const { columns, rows } = findingsTable(audit)
    saveFile(fileNameOf(name, '-findings.csv'), toCsv([columns, ...rows]), 'text/csv')
  }
  const actions = [
    { label: 'Report (HTML)', icon: FileText, onAction: () => attempt(saveReport) },
    { label: 'Findings (CSV)', icon: Table2, onAction: saveTable },
  ]
  return <ActionMenu label="Export" icon={Download} showLabel actions={actions} />
}

function Findings({ project, revision }: { project: Project; revision: Revision }): ReactElement {
  const { id: revisionId, projectId, number } = revision
  const description = useFixed('revisions.describe', { revisionId })
  const stored = useLive('audits.get', { revisionId })
  const settings = useLive('audits.settings', { projectId }).data
  const [again, setAgain] = useState<{ options: RunOptions; replaces?: number }>()
  const audit = stored.data
  const isDue = !audit || audit.isStale || again?.replaces === audit.createdAt
  const options = again?.options ?? DEFAULT_OPTIONS
  const onRerun = (changes: Partial<RunOptions>): void =>
    setAgain({ options: { ...options, ...changes }, replaces: audit?.createdAt })
  const actions = (
    <>
      {description.data?.info && <SettingsButton revision={revision} />}
      {audit && !isDue && <ExportAudit name={project.name} revision={revision} audit={audit} />}
      <Button icon={MessageCircleQuestionMark} onPress={() => navigate(routes.screen(projectId, 'questions'))}>
        Ask a question
      </Button>
    </>
  )
  const content = (): ReactElement => {
    if (description.data?.errors !== undefined)
      return <NeedsModel projectId={projectId} title="The model has errors" advice="Mend them first." />
    // An audit that is under way, or has failed, starts afresh when the settings change.
    if (isDue)
      return (
        <Auditing key={JSON.stringify([again, settings])} revision={revision} options={options} onRerun={onRerun} />
      )
    return <AuditView revision={revision} audit={audit} stored={audit} rerun={{ options, onRerun }} />
  }
  return (
    <Screen title="Findings" subtitle={`Revision ${number}`} actions={actions} fill>
      <Loaded query={description} waiting="Opening the policy…">
        {() => <Loaded query={stored}>{() => settings && content()}</Loaded>}
      </Loaded>
    </Screen>
  )
}

export function FindingsScreen({ project }: { project: Project }): ReactElement {
  const { id, revision } = project
  if (revision) return <Findings key={revision.id} project={project} revision={revision} />
  return (
    <Screen title="Findings" fill>
      <NeedsModel projectId={id} title="There is nothing to audit yet" advice="Import a policy or a model first." />
    </Screen>
  )
}
