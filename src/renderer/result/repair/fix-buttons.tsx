import type { UseMutationResult, UseQueryResult } from '@tanstack/react-query'
import { Check, Download } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { type FixForms, fixFileName } from '../../../shared/api/repair'
import { Button } from '../../ui/button'
import { ErrorNotice } from '../../ui/feedback'
import { ActionMenu } from '../../ui/menu'
import { saveFile } from '../../ui/save-file'

interface Props {
  forms: UseQueryResult<FixForms>
  /** Only the latest revision can be fixed. */
  apply?: UseMutationResult<unknown, Error, void>
  isPrimary?: boolean
  /** The start of the name of a saved file. */
  stem: string
  /** Further buttons. */
  children?: ReactNode
}

/** Applies a fix or saves it, as far as its forms allow. */
export function FixButtons({ forms, apply, isPrimary, stem, children }: Props): ReactElement {
  const { files = [], notes = [], isEditable } = forms.data ?? {}
  const saves = files.map(({ name, title, text }) => ({
    label: title,
    onAction: () => saveFile(fixFileName(stem, name), text, 'text/plain'),
  }))
  return (
    <>
      <div className="fix-actions">
        {isEditable && apply && (
          <Button
            variant={isPrimary ? 'primary' : 'plain'}
            icon={Check}
            isPending={apply.isPending}
            onPress={() => apply.mutate()}
          >
            Apply as a new revision
          </Button>
        )}
        {saves.length > 0 && <ActionMenu label="Save as" icon={Download} showLabel actions={saves} />}
        {children}
      </div>
      {forms.isLoading && <p className="muted small">Checking how it can be applied or saved…</p>}
      {notes.map((note) => (
        <p key={note} className="muted small">
          {note}
        </p>
      ))}
      <ErrorNotice error={apply?.error ?? forms.error} />
    </>
  )
}
