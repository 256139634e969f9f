import './fields.css'
import { Check, ChevronDown } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import * as Aria from 'react-aria-components'

interface Labelled {
  label: string
  description?: ReactNode
  /** For a field whose place in a sentence already says what it is. */
  hideLabel?: boolean
}

export function Field({ label, hideLabel, description, children }: Labelled & { children: ReactNode }): ReactElement {
  const text = <Aria.Label className="field-label">{label}</Aria.Label>
  return (
    <>
      {hideLabel ? <Aria.VisuallyHidden>{text}</Aria.VisuallyHidden> : text}
      {children}
      {description && (
        <Aria.Text slot="description" className="muted small">
          {description}
        </Aria.Text>
      )}
      <Aria.FieldError className="field-error" />
    </>
  )
}

type TextFieldProps = Labelled & Aria.TextFieldProps & { placeholder?: string; mono?: boolean }

export function TextField(props: TextFieldProps): ReactElement {
  const { label, description, hideLabel, placeholder, mono, ...rest } = props
  return (
    <Aria.TextField autoComplete="off" spellCheck="false" {...rest} className="field">
      <Field {...{ label, description, hideLabel }}>
        <Aria.Input className={mono ? 'input mono' : 'input'} placeholder={placeholder} />
      </Field>
    </Aria.TextField>
  )
}

export function NumberField(props: Labelled & Aria.NumberFieldProps & { placeholder?: string }): ReactElement {
  const { label, description, hideLabel, placeholder, ...rest } = props
  return (
    <Aria.NumberField formatOptions={{ useGrouping: false }} isWheelDisabled {...rest} className="field">
      <Field {...{ label, description, hideLabel }}>
        <Aria.Input className="input" placeholder={placeholder} />
      </Field>
    </Aria.NumberField>
  )
}

export interface Choice<Value extends string> {
  value: Value
  label: string
  description?: ReactNode
}

interface ChoiceProps<Value extends string> extends Labelled {
  choices: readonly Choice<Value>[]
  value: Value
  onChange(value: Value): void
}

export function Select<Value extends string>({ choices, value, onChange, ...field }: ChoiceProps<Value>): ReactElement {
  return (
    <Aria.Select className="field" value={value} onChange={(key) => onChange(key as Value)}>
      <Field {...field}>
        <Aria.Button className="input select-button">
          <Aria.SelectValue className="truncate">{({ selectedText }) => selectedText}</Aria.SelectValue>
          <ChevronDown className="muted" />
        </Aria.Button>
      </Field>
      <Aria.Popover className="popover" offset={4}>
        <Aria.ListBox className="options">
          {choices.map((choice) => (
            <Aria.ListBoxItem key={choice.value} id={choice.value} textValue={choice.label} className="option">
              <Aria.Text slot="label">{choice.label}</Aria.Text>
              {choice.description && (
                <Aria.Text slot="description" className="muted small">
                  {choice.description}
                </Aria.Text>
              )}
            </Aria.ListBoxItem>
          ))}
        </Aria.ListBox>
      </Aria.Popover>
    </Aria.Select>
  )
}

/** `segments` suits a few short choices; `cards` shows each choice with its description. */
export function RadioGroup<Value extends string>(
  props: ChoiceProps<Value> & { look: 'segments' | 'cards' },
): ReactElement {
  const { choices, value, onChange, look, ...field } = props
  return (
    <Aria.RadioGroup
      className="field"
      orientation={look === 'segments' ? 'horizontal' : 'vertical'}
      value={value}
      onChange={(chosen) => onChange(chosen as Value)}
    >
      <Field {...field}>
        <div className={`radio-${look}`}>
          {choices.map((choice) => (
            <Aria.RadioField key={choice.value} value={choice.value}>
              <Aria.RadioButton className="radio">
                <span className="radio-label">{choice.label}</span>
                {choice.description && <span className="radio-description">{choice.description}</span>}
              </Aria.RadioButton>
            </Aria.RadioField>
          ))}
        </div>
      </Field>
    </Aria.RadioGroup>
  )
}

export function Checkbox({ label, ...props }: { label: ReactNode } & Aria.CheckboxFieldProps): ReactElement {
  return (
    <Aria.CheckboxField {...props}>
      <Aria.CheckboxButton className="checkbox">
        <span className="checkbox-box">
          <Check strokeWidth={3} />
        </span>
        {label}
      </Aria.CheckboxButton>
    </Aria.CheckboxField>
  )
}
