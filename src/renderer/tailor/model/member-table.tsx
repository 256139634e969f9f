import { Plus, Trash2, X } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Button as AriaButton, DialogTrigger, Form } from 'react-aria-components'
import { addRows, removeMember, removeRow, setValue } from '../../../shared/language/edit/contents'
import { rename } from '../../../shared/language/edit/rename'
import { membersOf, type TableOutline } from '../../../shared/tailoring/outline'
import type { WorkingCopy } from '../../model/working-copy/working-copy'
import { Button, IconButton } from '../../ui/button'
import { Dialog } from '../../ui/dialog'
import { Checkbox, TextField } from '../../ui/fields'
import { Picker } from '../../ui/picker'
import { EditForm } from '../parts'
import { type Editor, type Subject, useEditor } from '../subject'
import { TableCard, titleOf } from './table-card'

function RenameForm({
  copy,
  member,
  taken,
}: {
  copy: WorkingCopy
  member: string
  taken(name: string): boolean
}): ReactElement {
  const [name, setName] = useState(member)
  const objection = (text: string): string | null =>
    !text ? 'Give it a name.' : text !== member && taken(text) ? 'That name is in use.' : null
  return (
    <EditForm copy={copy} action="Rename" edit={(files) => rename(files, 'element', member, name.trim())}>
      <TextField
        label="Name"
        description="The new name is carried to every use."
        mono
        autoFocus
        validate={(text) => objection(text.trim())}
        value={name}
        onChange={setName}
      />
    </EditForm>
  )
}

function MemberName({ member, subject: { copy, outline } }: { member: string; subject: Subject }): ReactElement {
  if (!copy) return <code>{member}</code>
  const taken = (name: string): boolean =>
    outline.tables.some(({ shape, rows }) => shape === 'set' && rows?.some(([each]) => each === name))
  return (
    <DialogTrigger>
      <AriaButton className="member-name mono" aria-label={`Rename ${member}`}>
        {member}
      </AriaButton>
      <Dialog title={`Rename ${member}`}>
        <RenameForm copy={copy} member={member} taken={taken} />
      </Dialog>
    </DialogTrigger>
  )
}

function Chip({
  children,
  label,
  onRemove,
}: {
  children: ReactElement | string
  label: string
  onRemove?: () => void
}): ReactElement {
  return (
    <span className="chip mono">
      {children}
      {onRemove && (
        <AriaButton className="chip-remove" aria-label={label} onPress={onRemove}>
          <X />
        </AriaButton>
      )}
    </span>
  )
}

interface CellProps {
  subject: Subject
  editor: Editor
  table: TableOutline
  member: string
}

function LabelCell({ subject: { copy, outline }, editor, table, member }: CellProps): ReactElement | null {
  const { component, field, shape, columns, rows = [] } = table
  const [keys, labels] = columns as [string, string]
  const values = [...new Set(rows.filter(([key]) => key === member).map((row) => row.at(-1) as string))]
  const label = `${titleOf(table)} of ${member}`
  if (shape === 'set') {
    const toggle = (isIn: boolean): void =>
      editor.apply((files) => (isIn ? addRows(files, component, [[member]]) : removeMember(files, component, member)))
    return (
      <Checkbox
        label={null}
        aria-label={`${member} is in ${component}`}
        isReadOnly={!copy}
        isSelected={values.length > 0}
        onChange={toggle}
      />
    )
  }
  if (!membersOf(outline, keys).includes(member)) return null
  if (!copy) return <code>{values.join(', ')}</code>
  const names = membersOf(outline, labels)
  if (shape === 'function') {
    const set = (value: string | undefined): void =>
      editor.apply((files) => setValue(files, component, [member], field, value))
    return (
      <Picker label={label} hideLabel placeholder="none" isClearable names={names} value={values[0]} onChange={set} />
    )
  }
  const add = (value: string | undefined): void =>
    editor.apply((files) => addRows(files, component, [[member, value as string]]))
  return (
    <div className="chips">
      {values.map((value) => (
        <Chip
          key={value}
          label={`Remove ${value} from ${label}`}
          onRemove={() => editor.apply((files) => removeRow(files, component, [member, value]))}
        >
          {value}
        </Chip>
      ))}
      <Picker
        label={`Add to ${label}`}
        hideLabel
        placeholder="add…"
        names={names.filter((name) => !values.includes(name))}
        value={undefined}
        onChange={add}
      />
    </div>
  )
}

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
        <Chip key={member} label={`Remove ${member}`} onRemove={copy && (() => remove(member))}>
          <MemberName member={member} subject={subject} />
        </Chip>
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
