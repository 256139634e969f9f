import type { ReactElement } from 'react'
import { addRows, removeMember, removeRow, setValue } from '../../../shared/language/edit/contents'
import { membersOf, type TableOutline } from '../../../shared/tailoring/outline'
import { Checkbox } from '../../ui/fields'
import { Picker } from '../../ui/picker'
import type { Subject } from '../subject'
import type { Editor } from '../use-editor'
import { MemberChip } from './member-chip'
import { titleOf } from './table-card'

interface Props {
  subject: Subject
  editor: Editor
  table: TableOutline
  member: string
}

export function LabelCell({ subject: { copy, outline }, editor, table, member }: Props): ReactElement | null {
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
        <MemberChip
          key={value}
          label={`Remove ${value} from ${label}`}
          onRemove={() => editor.apply((files) => removeRow(files, component, [member, value]))}
        >
          {value}
        </MemberChip>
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
