import { Plus, Trash2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { addRows, removeRow, setValue } from '../../../shared/language/edit/contents'
import { type Row, rowKey } from '../../../shared/model/facts'
import { membersOf, type TableOutline } from '../../../shared/tailoring/outline'
import type { Edit } from '../../model/working-copy/working-copy'
import { Button, IconButton } from '../../ui/button'
import { Picker } from '../../ui/picker'
import type { Subject } from '../subject'
import { type Editor, useEditor } from '../use-editor'
import { TableCard, titleOf } from './table-card'

function changing({ component, field, shape }: TableOutline, row: Row, isAdded: boolean): Edit {
  return (files) => {
    if (shape === 'function')
      return setValue(files, component, row.slice(0, -1), field, isAdded ? row.at(-1) : undefined)
    return isAdded ? addRows(files, component, [row]) : removeRow(files, component, row)
  }
}

/** A set that fills several columns is numbered, so that each has a name of its own. */
function headingsOf({ columns }: TableOutline): string[] {
  return columns.map((set, at) => {
    const isRepeated = columns.indexOf(set) !== columns.lastIndexOf(set)
    return isRepeated ? `${set} ${columns.slice(0, at + 1).filter((other) => other === set).length}` : set
  })
}

function AddRow({ subject, table, editor }: { subject: Subject; table: TableOutline; editor: Editor }): ReactElement {
  const [row, setRow] = useState<(string | undefined)[]>([])
  const members = table.columns.map((set) => membersOf(subject.outline, set))
  const values = members.map((names, at) => names.find((name) => name === row[at]))
  return (
    <div className="state-table-add">
      {headingsOf(table).map((heading, at) => (
        <Picker
          key={heading}
          label={`${heading} of a new row`}
          hideLabel
          placeholder={heading}
          names={members[at] as string[]}
          value={values[at]}
          onChange={(value) => setRow(values.with(at, value))}
        />
      ))}
      <Button
        icon={Plus}
        aria-label={`Add to ${titleOf(table)}`}
        isDisabled={values.includes(undefined)}
        onPress={() => editor.apply(changing(table, values as Row, true), () => setRow(values.slice(0, -1)))}
      >
        {table.shape === 'function' ? 'Set' : 'Add'}
      </Button>
    </div>
  )
}

/** A relation, or a map that is not about one entity: a row for each fact. */
export function RowTable({ subject, table }: { subject: Subject; table: TableOutline }): ReactElement {
  const { copy } = subject
  const editor = useEditor(copy)
  const headings = headingsOf(table)
  return (
    <TableCard
      table={table}
      error={editor.error}
      footer={copy && <AddRow subject={subject} table={table} editor={editor} />}
    >
      {(shown) => (
        <table className="table">
          <thead>
            <tr>
              {headings.map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
              {copy && <td />}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr key={rowKey(row)}>
                {headings.map((heading, at) => (
                  <td key={heading}>
                    <code>{row[at]}</code>
                  </td>
                ))}
                {copy && (
                  <td className="row-action">
                    <IconButton
                      label={`Remove ${row.join(', ')}`}
                      icon={Trash2}
                      onPress={() => editor.apply(changing(table, row, false))}
                    />
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </TableCard>
  )
}
