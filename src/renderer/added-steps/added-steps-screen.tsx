// The `.acm` files that add steps to a project's policy, in the editor of models.

import '../model/model.css'
import { useMutation } from '@tanstack/react-query'
import { ArrowRight, Download, FileCode, FilePlus2, Trash2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Redirect } from 'wouter'
import { navigate } from 'wouter/use-hash-location'
import type { Project } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import type { Source } from '../../shared/language/span'
import { call } from '../api/client'
import { refreshLive } from '../api/hooks'
import { toUploads } from '../api/uploads'
import { viewOf } from '../families'
import type { StepsView } from '../families/view'
import { ModelEditor } from '../model/model-editor'
import { EditControls, SaveStatus } from '../model/working-copy/edit-controls'
import { useWorkingCopy } from '../model/working-copy/use-working-copy'
import { Button, IconButton } from '../ui/button'
import type { Chosen } from '../ui/dropped-files'
import { EmptyState, ErrorNotice, Loaded } from '../ui/feedback'
import { FileButton, FileDrop } from '../ui/file-drop'
import { Screen } from '../ui/layout'
import { saveSources } from '../ui/save-file'
import { StepsOverview } from './steps-overview'

function AddedSteps({ project, view }: { project: Project; view: StepsView }): ReactElement {
  const { id: projectId } = project
  const { copy, pending } = useWorkingCopy(project, 'steps')
  const [shown, setShown] = useState(0)
  const change = useMutation({
    async mutationFn(what: { chosen: Chosen[] } | { sources: Source[] }) {
      await copy?.autosave.keep()
      if ('chosen' in what) await call('revisions.add', { projectId, files: await toUploads(what.chosen) })
      else await call('editing.saveSteps', { projectId, sources: what.sources })
      await refreshLive()
    },
  })
  const adding = { isPending: change.isPending, onFiles: (chosen: Chosen[]) => change.mutate({ chosen }) }
  const file = copy?.sources[shown] ?? copy?.sources.at(-1)
  const actions = copy && file && (
    <>
      <EditControls copy={copy} />
      <IconButton label="Download the text" icon={Download} onPress={() => saveSources(copy.sources)} />
      <IconButton
        label={`Remove ${file.name} from the project`}
        icon={Trash2}
        onPress={() => change.mutate({ sources: copy.sources.filter(({ name }) => name !== file.name) })}
      />
      <FileButton {...adding}>Add a file…</FileButton>
      <Button variant="primary" icon={ArrowRight} onPress={() => navigate(routes.screen(projectId, 'questions'))}>
        Ask a question
      </Button>
    </>
  )
  const content = (): ReactElement => {
    if (pending) return <Loaded query={pending}>{() => null}</Loaded>
    if (copy) {
      const overview = <StepsOverview sources={copy.sources} />
      return <ModelEditor copy={copy} overview={overview} builtIn={view.builtIn} onShow={setShown} />
    }
    return (
      <EmptyState icon={FilePlus2} title="This project adds no steps of its own">
        Describe a step that Leakpath does not know, such as {view.example}. Questions, findings and fixes then follow
        it.
        <div className="row model-starts">
          <Button
            variant="primary"
            icon={FileCode}
            onPress={() => change.mutate({ sources: [{ name: 'steps.acm', text: view.starter }] })}
          >
            Write a step
          </Button>
          <FileButton {...adding}>Choose files…</FileButton>
        </div>
      </EmptyState>
    )
  }
  return (
    <FileDrop hint="Drop an .acm file with steps" onFiles={adding.onFiles}>
      <Screen title="Added steps" subtitle={copy && <SaveStatus copy={copy} />} actions={actions} fill>
        {change.error && (
          <div className="model-notice">
            <ErrorNotice error={change.error} />
          </div>
        )}
        {content()}
      </Screen>
    </FileDrop>
  )
}

export function stepsViewOf({ revision }: Project): StepsView | undefined {
  return revision ? viewOf(revision.kind).steps : undefined
}

export function AddedStepsScreen({ project }: { project: Project }): ReactElement {
  const view = stepsViewOf(project)
  return view ? <AddedSteps project={project} view={view} /> : <Redirect to={routes.project(project.id)} replace />
}
