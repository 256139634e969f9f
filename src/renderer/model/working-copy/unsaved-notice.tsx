import { Download } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Project } from '../../../shared/api/records'
import type { Source } from '../../../shared/language/span'
import { Button } from '../../ui/button'
import { Callout } from '../../ui/feedback'
import { saveSources } from '../../ui/save-file'
import { useUnsaved } from './use-working-copy'

function DownloadButton({ sources }: { sources: readonly Source[] }): ReactElement {
  return (
    <Button icon={Download} onPress={() => saveSources(sources)}>
      Download the text
    </Button>
  )
}

/** Shown above every screen of the project, since they all work on the revision that was last saved. */
export function UnsavedNotice({ project }: { project: Project }): ReactElement | null {
  const { copy, stray, dismissStray } = useUnsaved(project)
  if (copy?.autosave.error) {
    return (
      <div className="model-notice row">
        <Callout kind="error" title="Your latest edits are not saved">
          They are kept in this window, and saving is tried again every few seconds. {copy.autosave.error.message}
        </Callout>
        <DownloadButton sources={copy.sources} />
      </div>
    )
  }
  if (!stray || !copy) return null
  const restore = (): void => {
    copy.restore(stray.sources)
    dismissStray()
  }
  const canRestore = stray.sources.every(({ name }) => copy.sources.some((source) => source.name === name))
  return (
    <div className="model-notice row">
      <Callout kind="warning" title="An earlier window closed with unsaved edits">
        The model has changed since. Restoring them adds a revision, so nothing is lost.
      </Callout>
      {canRestore && <Button onPress={restore}>Restore</Button>}
      <DownloadButton sources={stray.sources} />
      <Button onPress={dismissStray}>Discard</Button>
    </div>
  )
}
