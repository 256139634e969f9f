import { SlidersHorizontal } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { Question } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { settingsIn } from '../../shared/families/audit-settings'
import { call } from '../api/client'
import { useLive } from '../api/hooks'
import { viewOf } from '../families'
import { Button } from '../ui/button'
import { FormDialog } from '../ui/form-dialog'

interface Props {
  revision: Revision
  /** Values that a hint has proposed, with which the dialog opens. */
  proposed?: Question
  label?: string
}

/** Nothing for a family that has no audit settings. */
export function SettingsButton({ revision, proposed, label = 'Audit settings…' }: Props): ReactElement | null {
  const { id, projectId, kind } = revision
  const { Settings } = viewOf(kind)
  const stored = useLive('audits.settings', { projectId }).data
  const [draft, setDraft] = useState<Question>()
  if (!Settings) return null
  return (
    <>
      <Button
        icon={SlidersHorizontal}
        isDisabled={!stored}
        onPress={() => setDraft(settingsIn(kind, { ...stored, ...proposed }))}
      >
        {label}
      </Button>
      {draft && (
        <FormDialog
          title="Audit settings"
          submitLabel="Save"
          isWide
          onSubmit={() => call('audits.configure', { projectId, settings: settingsIn(kind, draft) })}
          onClose={() => setDraft(undefined)}
        >
          <p className="muted">
            Say how the real system is set up, where its files do not. Every audit of this project goes by this, on the
            command line too.
          </p>
          <Settings revisionId={id} question={draft} onChange={setDraft} />
        </FormDialog>
      )}
    </>
  )
}
