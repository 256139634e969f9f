import type { Chosen } from '../ui/dropped-files'
import './model.css'
import { useMutation } from '@tanstack/react-query'
import { ArrowRight, Download, FileCode, FileUp, ListChecks, Sheet } from 'lucide-react'
import type { ReactElement } from 'react'
import { FileTrigger } from 'react-aria-components'
import { navigate } from 'wouter/use-hash-location'
import type { Project } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { familyOf } from '../../shared/families'
import { call } from '../api/client'
import { toUploads } from '../api/uploads'
import { useTableImport } from '../tables/use-table-import'
import { Button, IconButton } from '../ui/button'
import { Callout, EmptyState, ErrorNotice, Loaded } from '../ui/feedback'
import { FileButton, FileDrop } from '../ui/file-drop'
import { formatTime } from '../ui/format'
import { Screen } from '../ui/layout'
import { saveSources } from '../ui/save-file'
import { ImportedPolicy } from './imported-policy'
import { ModelEditor } from './model-editor'
import { useStartModel } from './use-model-actions'
import { EditControls, SaveStatus } from './working-copy/edit-controls'
import { useWorkingCopy } from './working-copy/use-working-copy'

function NoModel({ project, importButton }: { project: Project; importButton: ReactElement }): ReactElement {
  const start = useStartModel(project)
  return (
    <EmptyState icon={FileUp} title="This project has no model yet">
      Drop a policy or a model here, or begin one of your own. Several files together are one model.
      <div className="row model-starts">
        {importButton}
        <Button
          icon={ListChecks}
          onPress={() => start.mutate({ onDone: () => navigate(routes.screen(project.id, 'tailor')) })}
        >
          Build with forms
        </Button>
        <Button icon={FileCode} onPress={() => start.mutate({})}>
          Write as text
        </Button>
      </div>
      <ErrorNotice error={start.error} />
    </EmptyState>
  )
}

export function ModelScreen({ project }: { project: Project }): ReactElement {
  const { id, revision } = project
  const { copy, pending } = useWorkingCopy(project)
  const tables = useTableImport({ projectId: id })
  const add = useMutation({
    async mutationFn(chosen: Chosen[]) {
      await copy?.autosave.keep()
      const files = await toUploads(chosen)
      return (await tables.offer(files)) ? null : call('revisions.add', { projectId: id, files })
    },
    onMutate: () => ({ before: revision?.id }),
  })
  const isUnchanged = add.data && add.data.id === add.context?.before && add.data.id === revision?.id
  const importing = { isPending: add.isPending, onFiles: add.mutate }
  const family = revision && familyOf(revision.kind)
  const addition = family?.words.addition
  const droppable = [
    addition && `a ${addition}`,
    family?.takesTables && 'a table for the start state',
    family?.takesSteps && 'steps to add',
  ]
  const actions = revision && (
    <>
      {copy && <EditControls copy={copy} />}
      {copy && <IconButton label="Download the text" icon={Download} onPress={() => saveSources(copy.sources)} />}
      {familyOf(revision.kind).takesTables && (
        <FileTrigger allowsMultiple onSelect={(files) => files?.length && add.mutate([...files])}>
          <IconButton label="Import a table into the start state" icon={Sheet} />
        </FileTrigger>
      )}
      {addition && <FileButton {...importing}>Add a {addition}…</FileButton>}
      <FileButton {...importing}>Import a revision…</FileButton>
      <Button onPress={() => navigate(routes.screen(id, 'tailor'))}>Tailor a question</Button>
      <Button variant="primary" icon={ArrowRight} onPress={() => navigate(routes.screen(id, 'questions'))}>
        Ask a question
      </Button>
    </>
  )
  const subtitle = copy ? (
    <SaveStatus copy={copy} />
  ) : (
    revision && `Revision ${revision.number} · ${formatTime(revision.createdAt)}`
  )
  const content = (): ReactElement => {
    if (copy) return <ModelEditor copy={copy} />
    if (pending) return <Loaded query={pending}>{() => null}</Loaded>
    if (revision) return <ImportedPolicy key={revision.id} revision={revision} />
    const importButton = (
      <FileButton variant="primary" {...importing}>
        Choose files…
      </FileButton>
    )
    return <NoModel project={project} importButton={importButton} />
  }
  return (
    <FileDrop
      hint={revision ? `Drop ${['a new revision', ...droppable.filter(Boolean)].join(', or ')}` : 'Drop to import'}
      onFiles={add.mutate}
    >
      <Screen title="Model" subtitle={subtitle} actions={actions} fill>
        {add.error && (
          <div className="model-notice">
            <ErrorNotice error={add.error} />
          </div>
        )}
        {isUnchanged && (
          <div className="model-notice" role="status">
            <Callout kind="note">These are the files of revision {revision?.number}, so no revision was added.</Callout>
          </div>
        )}
        {content()}
      </Screen>
      {tables.dialog}
    </FileDrop>
  )
}
