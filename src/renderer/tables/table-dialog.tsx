import './tables.css'
import { useMutation } from '@tanstack/react-query'
import { type ReactElement, useState } from 'react'
import type { Project } from '../../shared/api/records'
import type { Upload } from '../../shared/api/schemas'
import type { ImportPreview, TablePreview, TableSettings } from '../../shared/api/tables'
import { call } from '../api/client'
import { refreshLive } from '../api/hooks'
import { Button } from '../ui/button'
import { Dialog, DialogActions } from '../ui/dialog'
import { Callout, ErrorNotice, Message } from '../ui/feedback'
import { Tabs } from '../ui/tabs'
import { ReadingControls } from './reading-controls'
import { ReadingReport } from './reading-report'
import { SheetView } from './sheet-view'

export interface Offer {
  projectId?: number
  files: Upload[]
  /** With no settings given. */
  preview: ImportPreview
}

interface Props {
  offer: Offer
  onClose(): void
  onImported?(project: Project): void
}

export function TableDialog({ offer, onClose, onImported }: Props): ReactElement {
  const { projectId, files } = offer
  const [preview, setPreview] = useState(offer.preview)
  const [given, setGiven] = useState<TableSettings[]>(() => preview.tables.map(() => ({})))
  const [selected, setSelected] = useState('0')
  const [leftOut, setLeftOut] = useState<string[]>([])
  const reread = useMutation({
    mutationFn: (choices: { settings: TableSettings[]; leftOut: string[] }) =>
      call('tables.preview', { projectId, files, ...choices }),
  })
  const add = useMutation({
    // The settings as they are shown, so that the table is read just so for good.
    mutationFn: () =>
      call('tables.import', { projectId, files, leftOut, settings: preview.tables.map((each) => each.settings) }),
    async onSuccess(project) {
      await refreshLive()
      onClose()
      onImported?.(project)
    },
  })
  const panel = (table: TablePreview, at: number): ReactElement => {
    const change = (settings: TableSettings): void => {
      const next = given.with(at, settings)
      setGiven(next)
      reread.mutate({ settings: next, leftOut }, { onSuccess: (answer) => answer && setPreview(answer) })
    }
    const props = { table, given: given[at] ?? {}, onChange: change }
    return (
      <div className="table-reading" aria-busy={reread.isPending}>
        <ReadingControls {...props} />
        <div className="table-panes">
          <SheetView {...props} />
          <ReadingReport {...props} />
        </div>
      </div>
    )
  }
  const leaveOutSelected = (): void => {
    const at = Number(selected)
    const choices = { settings: given.toSpliced(at, 1), leftOut: [...leftOut, preview.tables[at]?.name ?? ''] }
    reread.mutate(choices, {
      onSuccess(answer) {
        if (answer) setPreview(answer)
        setGiven(choices.settings)
        setLeftOut(choices.leftOut)
        setSelected('0')
      },
    })
  }
  const { tables, errors, superseded = [] } = preview
  const [only] = tables.length === 1 ? tables : []
  const isReady = !errors && !reread.isPending && !reread.error && tables.every((each) => each.problemCount === 0)
  const tabs = tables.map((table, at) => ({
    id: String(at),
    label: table.problemCount > 0 ? `${table.name} (needs a look)` : table.name,
    content: panel(table, at),
  }))
  return (
    <Dialog title={`Import ${only?.name ?? `${tables.length} tables`}`} isWide onClose={onClose}>
      {only ? panel(only, 0) : <Tabs label="Tables" tabs={tabs} selected={selected} onSelect={setSelected} />}
      {errors && (
        <div className="table-errors">
          <Callout kind="error" title="With these rows, the policy has errors">
            <Message text={errors} />
          </Callout>
        </div>
      )}
      <ErrorNotice error={reread.error ?? add.error} />
      <DialogActions>
        <p className="muted grow table-outcome">
          {projectId === undefined
            ? 'The files become a new project.'
            : 'This adds a revision, and keeps the present one.'}
          {superseded.length > 0 && ` It takes the place of ${superseded.join(' and ')}, from an earlier import.`}
          {leftOut.length > 0 && ` Left out: ${leftOut.join(', ')}.`}
        </p>
        {!only && <Button onPress={leaveOutSelected}>Leave this table out</Button>}
        <Button slot="close">Cancel</Button>
        <Button variant="primary" isDisabled={!isReady} isPending={add.isPending} onPress={() => add.mutate()}>
          Import
        </Button>
      </DialogActions>
    </Dialog>
  )
}
