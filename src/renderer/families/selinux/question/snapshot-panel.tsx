import { keepPreviousData, useMutation } from '@tanstack/react-query'
import { type ReactElement, useContext, useState } from 'react'
import { OverlayTriggerStateContext, TextArea, TextField } from 'react-aria-components'
import type { Question } from '../../../../shared/api/question'
import type { SnapshotContents } from '../../../../shared/families/selinux/queries'
import { formatCount, plural } from '../../../../shared/reports/words'
import { call } from '../../../api/client'
import { useFixed } from '../../../api/hooks'
import { toUploads } from '../../../api/uploads'
import { Button } from '../../../ui/button'
import { DialogActions } from '../../../ui/dialog'
import type { Chosen } from '../../../ui/dropped-files'
import { Callout, ErrorNotice } from '../../../ui/feedback'
import { Field } from '../../../ui/fields'
import { FileButton, FileDrop } from '../../../ui/file-drop'
import { Bullets, Scroller } from '../../../ui/layout'
import { useSettled } from '../../../ui/use-settled'

function processCount({ contexts }: SnapshotContents): number {
  return contexts.reduce((sum, { processes }) => sum + processes.length, 0)
}

export function describeSnapshot(contents: SnapshotContents): string {
  const count = processCount(contents)
  const processes = `${formatCount(count)} ${count === 1 ? 'process' : 'processes'}`
  return contents.files === undefined ? processes : `${processes}, ${plural(contents.files, 'file')}`
}

function Preview({ contents }: { contents: SnapshotContents }): ReactElement {
  const { contexts, files, warnings } = contents
  return (
    <>
      <p role="status">
        <strong>{describeSnapshot(contents)}.</strong>{' '}
        <span className="muted">
          {files === undefined
            ? 'No files are listed, so an executable of every type is assumed.'
            : 'Only these files can be executed, so list every folder that holds programs.'}
          {contexts.length === 0 && ' With no process here, the question names its own start.'}
        </span>
      </p>
      {warnings.length > 0 && (
        <Callout kind="warning">
          <Bullets items={warnings} />
        </Callout>
      )}
      {contexts.length > 0 && (
        <div className="dialog-table snapshot-table">
          <Scroller label="Running processes">
            <table className="table">
              <thead>
                <tr>
                  <th>Context</th>
                  <th>Processes</th>
                </tr>
              </thead>
              <tbody>
                {contexts.map(({ context, processes }) => (
                  <tr key={context}>
                    <td className="truncate" title={context}>
                      <code>{context}</code>
                    </td>
                    <td className="truncate muted">
                      {processes[0]}
                      {processes.length > 1 && ` and ${formatCount(processes.length - 1)} more`}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          </Scroller>
        </div>
      )}
    </>
  )
}

interface Props {
  revisionId: number
  question: Question
  onChange(question: Question): void
}

export function SnapshotPanel({ revisionId, question, onChange }: Props): ReactElement {
  const dialog = useContext(OverlayTriggerStateContext)
  const [text, setText] = useState(question.snapshot ?? '')
  const settled = useSettled(text)
  const isBlank = text.trim() === ''
  const reading = useFixed('selinux.snapshot', { revisionId, text: settled }, { placeholderData: keepPreviousData })
  const load = useMutation({
    mutationFn: async (files: Chosen[]) => call('files.text', { files: await toUploads(files) }),
    onSuccess: (loaded) => setText((before) => (before.trim() ? `${before.trimEnd()}\n${loaded}` : loaded)),
  })
  const contents = isBlank || settled.trim() === '' ? undefined : reading.data
  const isRead = settled === text && !reading.isPlaceholderData
  const hasProcesses = Boolean(contents?.contexts.length)
  const use = (): void => {
    onChange({ ...question, snapshot: text, from: hasProcesses ? undefined : question.from })
    dialog?.close()
  }
  return (
    <FileDrop hint="Drop to add these listings" onFiles={load.mutate}>
      <div className="stack grow">
        <p className="muted">
          Start from what really runs: paste or load the output of <code>ps -eZ</code> (on Android, <code>ps -AZ</code>
          ).
          <br />
          To say which programs exist, add that of <code>ls -lZ /usr/bin /usr/sbin</code>.
        </p>
        <TextField className="field" value={text} onChange={setText} autoFocus spellCheck="false">
          <Field label="Output of ps and ls" hideLabel>
            <TextArea
              className="input mono snapshot-text"
              wrap="off"
              placeholder="system_u:system_r:init_t:s0    1 ?    00:00:02 systemd"
            />
          </Field>
        </TextField>
        <ErrorNotice error={load.error ?? (isBlank ? null : reading.error)} />
        {contents && <Preview contents={contents} />}
        <DialogActions>
          <FileButton onFiles={load.mutate} isPending={load.isPending}>
            Add files…
          </FileButton>
          <span className="grow" />
          <Button slot="close">Cancel</Button>
          <Button variant="primary" isDisabled={!isRead || !(hasProcesses || contents?.files)} onPress={use}>
            Use this snapshot
          </Button>
        </DialogActions>
      </div>
    </FileDrop>
  )
}
