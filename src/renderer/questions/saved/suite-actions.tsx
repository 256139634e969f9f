import { useMutation } from '@tanstack/react-query'
import { Download, FileCog, Play, Table } from 'lucide-react'
import type { ReactElement } from 'react'
import { questionText } from '../../../shared/api/question-words'
import type { Project, ProjectOverview } from '../../../shared/api/records'
import { toCsv } from '../../../shared/csv'
import { plural } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { toUploads } from '../../api/uploads'
import { savedCount } from '../../projects/standing'
import { Button } from '../../ui/button'
import type { Chosen } from '../../ui/dropped-files'
import { FileButton } from '../../ui/file-drop'
import { ActionMenu } from '../../ui/menu'
import { fileNameOf, saveFile } from '../../ui/save-file'
import { attempt, toast } from '../../ui/toast'
import { OUTCOMES, outcomeOf } from '../../ui/verdict'

async function exportSuite({ id, name }: Project): Promise<void> {
  saveFile(fileNameOf(name, '.suite'), await call('questions.exportSuite', { projectId: id }), 'text/plain')
}

async function exportTable({ id, name, revision }: Project): Promise<void> {
  const rows = (await call('questions.list', { projectId: id })).map(({ name, question, expected, run }) => [
    name,
    questionText(question),
    expected,
    revision?.number,
    run && OUTCOMES[outcomeOf(run)].word.toLowerCase(),
    run?.summary ?? run?.error,
    run?.id,
  ])
  const header = ['Name', 'Question', 'Expected', 'Revision', 'Verdict', 'Summary', 'Run']
  saveFile(fileNameOf(name, '-questions.csv'), toCsv([header, ...rows]), 'text/csv')
}

interface Props {
  project: ProjectOverview
  /** Called with null when a new attempt begins. */
  onError(error: Error | null): void
}

export function SuiteActions({ project, onError }: Props): ReactElement {
  const projectId = project.id
  const reporting = { onMutate: () => onError(null), onError }
  const runAll = useMutation({ mutationFn: () => call('questions.run', { projectId }), ...reporting })
  const importSuite = useMutation({
    mutationFn: async (files: Chosen[]) => call('questions.importSuite', { projectId, files: await toUploads(files) }),
    onSuccess: ({ added, updated }) =>
      toast(`Added ${plural(added, 'question')}${updated > 0 ? `, and updated ${updated} that were saved` : ''}.`),
    ...reporting,
  })
  const exports = [
    { label: 'Suite for CI', icon: FileCog, onAction: () => attempt(() => exportSuite(project)) },
    { label: 'Table (CSV)', icon: Table, onAction: () => attempt(() => exportTable(project)) },
  ]
  return (
    <>
      <FileButton isPending={importSuite.isPending} onFiles={importSuite.mutate}>
        Import a suite…
      </FileButton>
      {savedCount(project.standing) > 0 && (
        <>
          <ActionMenu label="Export" icon={Download} showLabel actions={exports} />
          <Button variant="primary" icon={Play} isPending={runAll.isPending} onPress={() => runAll.mutate()}>
            Run all
          </Button>
        </>
      )}
    </>
  )
}
