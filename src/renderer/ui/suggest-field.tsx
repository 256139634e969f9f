import './fields.css'
import './picker.css'
import { type ReactElement, useMemo, useRef, useState } from 'react'
import * as Aria from 'react-aria-components'
import { Field } from './fields'
import { MOST_SHOWN, MoreNames, PickerBox } from './picker'
import { searchNames } from './search-names'

export interface Suggestion {
  name: string
  /** What kind of name it is. */
  note?: string
}

interface Props {
  label: string
  placeholder: string
  suggestions: readonly Suggestion[]
  value: string
  onChange(value: string): void
  isRequired?: boolean
}

/** A field in a sentence that offers names. Unlike a `Picker` it keeps any text, which is judged when it is used. */
export function SuggestField({ label, placeholder, suggestions, value, onChange, isRequired }: Props): ReactElement {
  // A name that was picked, or was there before, does not narrow the list: the user opens it to see the others.
  const [typed, setTyped] = useState<string>()
  const closer = useRef<() => void>(null)
  const filter = typed === value ? typed : ''
  const matches = useMemo(() => searchNames(suggestions, filter, ({ name }) => name), [suggestions, filter])
  const change = (text: string, isTyped: boolean): void => {
    setTyped(isTyped ? text : undefined)
    if (!isTyped) closer.current?.()
    onChange(text)
  }
  return (
    <Aria.ComboBox
      className="field picker"
      items={matches.slice(0, MOST_SHOWN)}
      inputValue={value}
      onInputChange={(text) => change(text, true)}
      value={null}
      onChange={(key) => key !== null && change(String(key), false)}
      isRequired={isRequired}
      menuTrigger="manual"
      allowsCustomValue
      allowsEmptyCollection
    >
      <Field label={label} hideLabel>
        <PickerBox closer={closer} placeholder={placeholder} />
      </Field>
      <Aria.Popover className="popover picker-popover suggestions" placement="bottom start" offset={4} maxHeight={320}>
        <Aria.ListBox<Suggestion>
          className="options"
          renderEmptyState={() => <p className="option muted">No suggestion</p>}
        >
          {({ name, note }) => (
            <Aria.ListBoxItem id={name} textValue={name} className="option suggestion">
              <span className="mono truncate">{name}</span>
              <span className="muted small">{note}</span>
            </Aria.ListBoxItem>
          )}
        </Aria.ListBox>
        <MoreNames count={matches.length} />
      </Aria.Popover>
    </Aria.ComboBox>
  )
}
