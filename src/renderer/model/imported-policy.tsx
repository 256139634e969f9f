import { FilePen } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Revision } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { familyOf } from '../../shared/families'
import { stepsFilesOf } from '../../shared/families/steps'
import { useFixed } from '../api/hooks'
import { viewOf } from '../families'
import { Button } from '../ui/button'
import { Callout, Loaded, Message } from '../ui/feedback'
import { Scroller } from '../ui/layout'
import { ConvertNotice } from './convert-notice'
import { Sources } from './sources'
import { Summary } from './summary'

/** A revision that cannot be edited: its files, where they are text, and its summary. */
export function ImportedPolicy({ revision }: { revision: Revision }): ReactElement {
  const description = useFixed('revisions.describe', { revisionId: revision.id })
  const errors = description.data?.errors
  return (
    <Loaded query={useFixed('revisions.sources', { revisionId: revision.id })}>
      {(sources) => (
        <>
          {errors && (
            <div className="model-notice">
              <Callout kind="error" title="No question can be asked until these errors are fixed">
                <Message text={errors} />
                {stepsFilesOf(revision).length > 0 && (
                  <div className="row model-starts">
                    <Button icon={FilePen} onPress={() => navigate(routes.screen(revision.projectId, 'added-steps'))}>
                      Edit the added steps
                    </Button>
                  </div>
                )}
              </Callout>
            </div>
          )}
          {familyOf(revision.kind).source === 'convertible' && (
            <div className="model-notice">
              <ConvertNotice revision={revision}>
                {viewOf(revision.kind).rules ? 'Its rules are edited under Rules.' : 'An imported policy is read-only.'}
              </ConvertNotice>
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
