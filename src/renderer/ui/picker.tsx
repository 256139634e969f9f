import './fields.css'
import './picker.css'
import { ChevronDown } from 'lucide-react'
import { type ReactElement, type Ref, useContext, useImperativeHandle, useMemo, useRef, useState } from 'react'
import * as Aria from 'react-aria-components'
import { Field } from './fields'
import { formatCount } from './format'

const MOST_SHOWN = 100
const NONE = 'none'

interface Props {
  label: string
  hideLabel?: boolean
  names: readonly string[]
  value: string | undefined
  onChange(value: string | undefined): void
  /** What having no value means. */
  placeholder: string
  /** Whether the list offers going back to no value. */
  isClearable?: boolean
}

/** Names that start with the text come before those that only contain it. */
function search(names: readonly string[], text: string): readonly string[] {
  const wanted = text.trim().toLowerCase()
  const rank = (name: string): number => (name === text ? 0 : name.toLowerCase().startsWith(wanted) ? 1 : 2)
  return wanted ? names.filter((name) => name.toLowerCase().includes(wanted)).sort((a, b) => rank(a) - rank(b)) : names
}

/** The list is opened and closed from here: left alone, it would open again whenever the value arrives. */
function Input(props: { placeholder: string; closer: Ref<() => void>; onEnter(): void }): ReactElement {
  const { placeholder, closer, onEnter } = props
  const state = useContext(Aria.ComboBoxStateContext)
  useImperativeHandle(closer, () => () => state?.setOpen(false))
  const open = (): void => state?.setOpen(true)
  return (
    <Aria.Input
      className="input mono"
      placeholder={placeholder}
      onFocus={({ target }) => target.select()}
      onClick={open}
      onChange={open}
      onKeyDownCapture={({ key }) => key === 'Enter' && state?.selectionManager.focusedKey == null && onEnter()}
    />
  )
}

/** Picks one of many names by typing a part of it. */
export function Picker({ names, value, onChange, placeholder, isClearable, ...field }: Props): ReactElement {
  const [typed, setTyped] = useState<string>()
  const closer = useRef<() => void>(null)
  const matches = useMemo(() => search(names, typed ?? ''), [names, typed])
  const items = [
    ...(isClearable && !typed ? [{ id: NONE, name: undefined }] : []),
    ...matches.slice(0, MOST_SHOWN).map((name) => ({ id: `:${name}`, name })),
  ]
  const pick = (name: string | undefined): void => {
    setTyped(undefined)
    closer.current?.()
    if (name !== value) onChange(name)
  }
  const settle = (name: string | undefined): void => {
    if (typed !== undefined) pick(typed === '' && isClearable ? undefined : (typed && name) || value)
  }
  return (
    <Aria.ComboBox
      className="field picker"
      items={items}
      inputValue={typed ?? value ?? ''}
      onInputChange={(text) => setTyped(text === (value ?? '') ? undefined : text)}
      value={null}
      onChange={(key) => key !== null && pick(key === NONE ? undefined : String(key).slice(1))}
      onBlur={() => settle(matches.find((name) => name === typed))}
      menuTrigger="manual"
      allowsCustomValue
      allowsEmptyCollection
    >
      <Field {...field}>
        <Aria.Group className="picker-box">
          <Input closer={closer} placeholder={placeholder} onEnter={() => settle(matches[0])} />
          <Aria.Button className="picker-button">
            <ChevronDown />
          </Aria.Button>
        </Aria.Group>
      </Field>
      <Aria.Popover className="popover picker-popover" offset={4} maxHeight={300}>
        <Aria.ListBox<(typeof items)[number]>
          className="options"
          renderEmptyState={() => <p className="option muted">No such name</p>}
        >
          {({ id, name }) => (
            <Aria.ListBoxItem
              id={id}
              textValue={name ?? placeholder}
              className={name === undefined ? 'option muted' : 'option mono'}
            >
              {name ?? placeholder}
            </Aria.ListBoxItem>
          )}
        </Aria.ListBox>
        {matches.length > MOST_SHOWN && (
          <p className="picker-more muted small">
            {formatCount(matches.length - MOST_SHOWN)} more: type to narrow them down
          </p>
        )}
      </Aria.Popover>
    </Aria.ComboBox>
  )
}
