import './model.css'
import { useMutation } from '@tanstack/react-query'
import { ArrowRight, FileUp } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Project, Revision } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { call } from '../api/client'
import { useFixed } from '../api/hooks'
import { toUploads } from '../api/uploads'
import { Button } from '../ui/button'
import { Callout, EmptyState, ErrorNotice, Loaded, Message } from '../ui/feedback'
import { FileButton, FileDrop } from '../ui/file-drop'
import { formatTime } from '../ui/format'
import { Screen, Scroller } from '../ui/layout'
import { Sources } from './sources'
import { Summary } from './summary'

function RevisionView({ revision }: { revision: Revision }): ReactElement {
  const description = useFixed('revisions.describe', { revisionId: revision.id })
  const errors = description.data?.errors
  return (
    <Loaded query={useFixed('revisions.sources', { revisionId: revision.id })}>
      {(sources) => (
        <>
          {errors && (
            <div className="model-notice">
              <Callout kind="error" title="No question can be asked until these errors are mended">
                <Message text={errors} />
              </Callout>
            </div>
          )}
          <div className="model-panes">
            {sources.some(({ text }) => text !== null) && <Sources sources={sources} />}
            {!errors && (
              <Scroller label="Summary">
                <Loaded query={description} waiting="Opening the policy…">
                  {({ info }) => info && <Summary info={info} revision={revision} />}
                </Loaded>
              </Scroller>
            )}
          </div>
        </>
      )}
    </Loaded>
  )
}

export function ModelScreen({ project: { id, revision } }: { project: Project }): ReactElement {
  const add = useMutation({
    mutationFn: async (files: File[]) => call('revisions.add', { projectId: id, files: await toUploads(files) }),
  })
  const actions = revision && (
    <>
      <FileButton isPending={add.isPending} onFiles={add.mutate}>
        Import a revision…
      </FileButton>
      <Button variant="primary" icon={ArrowRight} onPress={() => navigate(routes.screen(id, 'questions'))}>
        Ask a question
      </Button>
    </>
  )
  return (
    <FileDrop hint={revision ? 'Drop to import as a new revision' : 'Drop to import'} onFiles={add.mutate}>
      <Screen
        title="Model"
        subtitle={revision && `Revision ${revision.number} · ${formatTime(revision.createdAt)}`}
        actions={actions}
        fill
      >
        {add.error && (
          <div className="model-notice">
            <ErrorNotice error={add.error} />
          </div>
        )}
        {revision ? (
          <RevisionView key={revision.id} revision={revision} />
        ) : (
          <EmptyState icon={FileUp} title="This project has no model yet">
            Drop an SELinux policy, an ARBAC policy or an .acm model here. Several files together are one model.
            <FileButton variant="primary" isPending={add.isPending} onFiles={add.mutate}>
              Choose files…
            </FileButton>
          </EmptyState>
        )}
      </Screen>
    </FileDrop>
  )
}
