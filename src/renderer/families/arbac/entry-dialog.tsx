import { type ReactElement, useState } from 'react'
import { InputError } from '../../../shared/api/input-error'
import type { RuleChange } from '../../../shared/api/rule-change'
import type { ArbacEntry, ListedSection } from '../../../shared/families/arbac/channels'
import { useFixed } from '../../api/hooks'
import { Chip } from '../../ui/chip'
import { TextField } from '../../ui/fields'
import { FormDialog } from '../../ui/form-dialog'
import { Picker } from '../../ui/picker'

export const SECTION_WORDS = {
  CA: { title: 'Can assign', entry: 'rule', first: 'Whoever holds', role: 'May give' },
  CR: { title: 'Can revoke', entry: 'rule', first: 'Whoever holds', role: 'May take away' },
  UA: { title: 'Assignments', entry: 'assignment', first: 'User', role: 'Holds at the start' },
} as const

interface Editing {
  onChange(change: RuleChange): Promise<unknown>
  onClose(): void
}

/** Quotes suit any name, and the policy's text gets them only where it needs them. */
function quoted(name: string): string {
  return /^\w+$/.test(name) ? name : `"${name}"`
}

function RoleList(props: {
  label: string
  roles: readonly string[]
  value: string[]
  onChange(value: string[]): void
}): ReactElement {
  const { label, roles, value, onChange } = props
  return (
    <div className="stack-tight">
      <Picker
        label={label}
        placeholder="add a role"
        names={roles.filter((role) => !value.includes(role))}
        value={undefined}
        onChange={(role) => role && onChange([...value, role])}
      />
      {value.length > 0 && (
        <div className="entry-chips">
          {value.map((role) => (
            <Chip key={role} text={role} onRemove={() => onChange(value.filter((each) => each !== role))} />
          ))}
        </div>
      )}
    </div>
  )
}

interface Props extends Editing {
  revisionId: number
  section: ListedSection
  /** Absent for a new one. */
  entry?: ArbacEntry
}

export function EntryDialog({ revisionId, section, entry, onChange, onClose }: Props): ReactElement {
  const { users = [], roles = [] } = useFixed('arbac.names', { revisionId }).data ?? {}
  const [first, setFirst] = useState(entry?.first)
  const [role, setRole] = useState(entry?.role)
  const [holds, setHolds] = useState(entry?.holds ?? [])
  const [lacks, setLacks] = useState(entry?.lacks ?? [])
  const words = SECTION_WORDS[section]
  const save = async (): Promise<unknown> => {
    if (first === undefined || role === undefined)
      throw new InputError(`Fill in “${first === undefined ? words.first : words.role}”.`)
    const condition = [...holds.map(quoted), ...lacks.map((name) => `-${quoted(name)}`)].join('&') || 'TRUE'
    const fields = [quoted(first), ...(section === 'CA' ? [condition] : []), quoted(role)]
    return onChange({ remove: entry?.text, add: `${section} <${fields.join(',')}>` })
  }
  return (
    <FormDialog
      title={`${entry ? 'Edit the' : 'New'} ${words.entry}`}
      submitLabel="Save as a revision"
      onSubmit={save}
      onClose={onClose}
    >
      <Picker
        label={words.first}
        placeholder={section === 'UA' ? 'a user' : 'a role'}
        names={section === 'UA' ? users : roles}
        value={first}
        onChange={setFirst}
      />
      <Picker label={words.role} placeholder="a role" names={roles} value={role} onChange={setRole} />
      {section === 'CA' && (
        <>
          <RoleList label="To a user who holds" roles={roles} value={holds} onChange={setHolds} />
          <RoleList label="And does not hold" roles={roles} value={lacks} onChange={setLacks} />
        </>
      )}
    </FormDialog>
  )
}

export function NameDialog({ list, onChange, onClose }: Editing & { list: 'Roles' | 'Users' }): ReactElement {
  const [name, setName] = useState('')
  return (
    <FormDialog
      title={list === 'Roles' ? 'New role' : 'New user'}
      submitLabel="Save as a revision"
      onSubmit={() => onChange({ add: `${list} ${name}` })}
      onClose={onClose}
    >
      <TextField label="Name" autoFocus isRequired mono value={name} onChange={setName} />
    </FormDialog>
  )
}
