import './fields.css'
import './picker.css'
import { ChevronDown } from 'lucide-react'
import { type ReactElement, type Ref, useContext, useImperativeHandle, useMemo, useRef, useState } from 'react'
import * as Aria from 'react-aria-components'
import { formatCount } from '../../shared/reports/words'
import { Field } from './fields'
import { searchNames } from './search-names'

export const MOST_SHOWN = 100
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

/** The list is opened and closed from here: left alone, it would open again whenever the value arrives. */
export function PickerBox(props: { placeholder: string; closer: Ref<() => void>; onEnter?(): void }): ReactElement {
  const { placeholder, closer, onEnter } = props
  const state = useContext(Aria.ComboBoxStateContext)
  useImperativeHandle(closer, () => () => state?.setOpen(false))
  const open = (): void => state?.setOpen(true)
  return (
    <Aria.Group className="picker-box">
      <Aria.Input
        className="input mono"
        placeholder={placeholder}
        // The list hands focus back with an event of its own making, which must not select what is being typed.
        onFocus={({ target, isTrusted }) => isTrusted && target.select()}
        onClick={open}
        onChange={open}
        onKeyDownCapture={({ key }) => key === 'Enter' && state?.selectionManager.focusedKey == null && onEnter?.()}
      />
      <Aria.Button className="picker-button">
        <ChevronDown />
      </Aria.Button>
    </Aria.Group>
  )
}

/** Says how many of `count` matches the list leaves out. */
export function MoreNames({ count }: { count: number }): ReactElement | null {
  if (count <= MOST_SHOWN) return null
  return <p className="picker-more muted small">{formatCount(count - MOST_SHOWN)} more: type to narrow them down</p>
}

/** Picks one of many names by typing a part of it. */
export function Picker({ names, value, onChange, placeholder, isClearable, ...field }: Props): ReactElement {
  const [typed, setTyped] = useState<string>()
  const closer = useRef<() => void>(null)
  const matches = useMemo(() => searchNames(names, typed ?? '', String), [names, typed])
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
        <PickerBox closer={closer} placeholder={placeholder} onEnter={() => settle(matches[0])} />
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
        <MoreNames count={matches.length} />
      </Aria.Popover>
    </Aria.ComboBox>
  )
}
