import { type ReactElement, useState } from 'react'
import { Button as AriaButton, DialogTrigger } from 'react-aria-components'
import { rename } from '../../../shared/language/edit/rename'
import type { WorkingCopy } from '../../model/working-copy/working-copy'
import { Dialog } from '../../ui/dialog'
import { TextField } from '../../ui/fields'
import { EditForm } from '../edit-form'
import type { Subject } from '../subject'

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

export function MemberName({ member, subject: { copy, outline } }: { member: string; subject: Subject }): ReactElement {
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
