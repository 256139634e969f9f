import { Plus, Trash2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Form } from 'react-aria-components'
import { addRows, removeMember } from '../../../shared/language/edit/contents'
import type { TableOutline } from '../../../shared/tailoring/outline'
import { Button, IconButton } from '../../ui/button'
import { TextField } from '../../ui/fields'
import type { Subject } from '../subject'
import { type Editor, useEditor } from '../use-editor'
import { LabelCell } from './label-cell'
import { MemberChip } from './member-chip'
import { MemberName } from './member-name'
import { TableCard, titleOf } from './table-card'

function AddMembers({ set, editor }: { set: string; editor: Editor }): ReactElement {
  const [text, setText] = useState('')
  const rows = text.split(',').flatMap((name) => (name.trim() ? [[name.trim()]] : []))
  return (
    <Form
      className="state-table-add"
      onSubmit={(event) => {
        event.preventDefault()
        editor.apply((files) => addRows(files, set, rows))
        setText('')
      }}
    >
      <TextField
        label={`New members of ${set}`}
        hideLabel
        mono
        placeholder="name, name, …"
        value={text}
        onChange={setText}
      />
      <Button type="submit" icon={Plus} aria-label={`Add to ${set}`} isDisabled={rows.length === 0}>
        Add
      </Button>
    </Form>
  )
}

/** A set's members, with a column for each of their labels and each set within it. */
export function MemberTable({
  subject,
  set,
  labels,
}: {
  subject: Subject
  set: TableOutline
  labels: TableOutline[]
}): ReactElement {
  const { copy } = subject
  const editor = useEditor(copy)
  const remove = (member: string): void => editor.apply((files) => removeMember(files, set.component, member))
  const asChips = (members: string[]): ReactElement => (
    <div className="chips state-table-note">
      {members.map((member) => (
        <MemberChip key={member} label={`Remove ${member}`} onRemove={copy && (() => remove(member))}>
          <MemberName member={member} subject={subject} />
        </MemberChip>
      ))}
    </div>
  )
  const asTable = (members: string[]): ReactElement => (
    <table className="table">
      <thead>
        <tr>
          <th scope="col">Name</th>
          {labels.map((table) => (
            <th key={titleOf(table)} scope="col">
              {titleOf(table)}
            </th>
          ))}
          {copy && <td />}
        </tr>
      </thead>
      <tbody>
        {members.map((member) => (
          <tr key={member}>
            <th scope="row">
              <MemberName member={member} subject={subject} />
            </th>
            {labels.map((table) => (
              <td key={titleOf(table)}>
                <LabelCell subject={subject} editor={editor} table={table} member={member} />
              </td>
            ))}
            {copy && (
              <td className="row-action">
                <IconButton label={`Remove ${member}`} icon={Trash2} onPress={() => remove(member)} />
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  )
  return (
    <TableCard table={set} error={editor.error} footer={copy && <AddMembers set={set.component} editor={editor} />}>
      {(shown) => (labels.length > 0 ? asTable : asChips)(shown.flat())}
    </TableCard>
  )
}
