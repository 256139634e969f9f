import './text-inputs.css'
import { Search } from 'lucide-react'
import type { ReactElement } from 'react'
import * as Aria from 'react-aria-components'
import { MAX_NAME_LENGTH, MAX_NOTES_LENGTH } from '../../shared/api/limits'
import { Field, TextField } from './fields'

interface Props {
  value: string
  onChange(value: string): void
}

export function NameField(props: Props & { description?: string }): ReactElement {
  return (
    <TextField
      label="Name"
      autoFocus
      maxLength={MAX_NAME_LENGTH}
      validate={(text) => (text.trim() ? null : 'Give it a name.')}
      onFocus={({ target }) => (target as HTMLInputElement).select()}
      {...props}
    />
  )
}

export function NotesField(props: Props & { autoFocus?: boolean }): ReactElement {
  return (
    <Aria.TextField className="field" maxLength={MAX_NOTES_LENGTH} {...props}>
      <Field label="Notes">
        <Aria.TextArea className="input notes-input" rows={6} />
      </Field>
    </Aria.TextField>
  )
}

interface SearchProps extends Props, Pick<Aria.SearchFieldProps, 'autoFocus' | 'onKeyDown'> {
  label: string
  /** Where there is no room for the label. */
  placeholder?: string
}

export function SearchBox({ label, placeholder = label, ...props }: SearchProps): ReactElement {
  return (
    <Aria.SearchField className="search-box" aria-label={label} maxLength={MAX_NAME_LENGTH} {...props}>
      <Search className="muted" />
      <Aria.Input className="input" placeholder={placeholder} />
    </Aria.SearchField>
  )
}
