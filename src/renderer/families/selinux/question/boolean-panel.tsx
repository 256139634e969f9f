import { type ReactElement, type ReactNode, useDeferredValue, useState } from 'react'
import { onOff } from '../../../../shared/api/on-off'
import type { Question } from '../../../../shared/api/question'
import type { SelinuxBoolean } from '../../../../shared/families/selinux/queries'
import { formatCount, plural } from '../../../../shared/reports/words'
import { Button } from '../../../ui/button'
import { DialogActions } from '../../../ui/dialog'
import { Checkbox, type Choice, RadioGroup } from '../../../ui/fields'
import { searchNames } from '../../../ui/search-names'
import { SearchBox } from '../../../ui/text-inputs'
import { withBoolean } from './booleans'

export const BOOLEAN_MODES: readonly Choice<'default' | 'any'>[] = [
  { value: 'default', label: 'Stored values', description: 'As the policy file has them.' },
  { value: 'any', label: 'Any values', description: 'Each step may choose them, and names those that it needs.' },
]

interface RowProps {
  boolean: SelinuxBoolean
  given: boolean | undefined
  /** What the boolean is when it is not set. */
  unset: string
  onChange(value: boolean | undefined): void
}

/** Native radio buttons: a policy has hundreds of these rows. */
function Row({ boolean: { name, stored, rules }, given, unset, onChange }: RowProps): ReactElement {
  return (
    <tr data-set={given !== undefined || undefined}>
      <td className="truncate" title={name}>
        <code>{name}</code>
      </td>
      <td className="numeric muted">{formatCount(rules)}</td>
      <td className={stored ? undefined : 'muted'}>{onOff(stored)}</td>
      <td>
        <div className="radio-segments" role="radiogroup" aria-label={name}>
          {[undefined, true, false].map((value) => (
            <label key={String(value)} className="radio" data-selected={value === given || undefined}>
              <input type="radio" name={`boolean ${name}`} checked={value === given} onChange={() => onChange(value)} />
              {value === undefined ? unset : onOff(value)}
            </label>
          ))}
        </div>
      </td>
    </tr>
  )
}

interface Props {
  booleans: readonly SelinuxBoolean[]
  question: Question
  onChange(question: Question): void
}

/** A policy's booleans, to search and set. `unset` is what one is when it is not set. */
export function BooleanTable(
  props: Props & { heading: string; unset: string; children(status: string): ReactNode },
): ReactElement {
  const { booleans, question, onChange, heading, unset } = props
  const [text, setText] = useState('')
  const [onlySet, setOnlySet] = useState(false)
  const given = new Map(Object.entries(question.bools ?? {}))
  const shown = searchNames(booleans, useDeferredValue(text), ({ name }) => name).filter(
    ({ name }) => !onlySet || given.has(name),
  )
  return (
    <>
      <div className="row boolean-search">
        <SearchBox label="Search booleans" autoFocus value={text} onChange={setText} />
        <Checkbox label="Only those that are set" isSelected={onlySet} onChange={setOnlySet} />
      </div>
      <div className="dialog-table boolean-table">
        <table className="table">
          <thead>
            <tr>
              <th>Boolean</th>
              <th className="numeric">Rules</th>
              <th>Stored</th>
              <th>{heading}</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((boolean) => (
              <Row
                key={boolean.name}
                boolean={boolean}
                given={given.get(boolean.name)}
                unset={unset}
                onChange={(value) => onChange(withBoolean(question, boolean.name, value))}
              />
            ))}
          </tbody>
        </table>
        {shown.length === 0 && <p className="empty-state">No boolean fits.</p>}
      </div>
      {props.children(
        `${formatCount(shown.length)} of ${plural(booleans.length, 'boolean')} shown, ${formatCount(given.size)} set`,
      )}
    </>
  )
}

export function BooleanPanel(props: Props): ReactElement {
  const { question, onChange } = props
  const byTypes = question.semantics === 'types'
  const unset = byTypes || question.booleans === 'any' ? 'any' : 'stored'
  return (
    <>
      {byTypes ? (
        <p className="muted">With types only, a rule counts whatever its booleans are, unless you set them here.</p>
      ) : (
        <RadioGroup
          label="Booleans that are not set below have"
          look="cards"
          choices={BOOLEAN_MODES}
          value={question.booleans ?? 'default'}
          onChange={(mode) => onChange({ ...question, booleans: mode })}
        />
      )}
      <BooleanTable {...props} heading="In this question" unset={unset}>
        {(status) => (
          <DialogActions>
            <span className="muted grow dialog-status" role="status">
              {status}
            </span>
            <Button
              isDisabled={Object.keys(question.bools ?? {}).length === 0}
              onPress={() => onChange({ ...question, bools: undefined })}
            >
              Unset all
            </Button>
            <Button slot="close" variant="primary">
              Done
            </Button>
          </DialogActions>
        )}
      </BooleanTable>
    </>
  )
}
