import { Plus, X } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { addComponent, changeComponent, printSignature, type Signature } from '../../../shared/language/edit/components'
import type { Outline } from '../../../shared/tailoring/outline'
import { Code } from '../../model/editor/code'
import type { WorkingCopy } from '../../model/working-copy/working-copy'
import { Button, IconButton } from '../../ui/button'
import { Dialog } from '../../ui/dialog'
import { type Choice, RadioGroup, Select, TextField } from '../../ui/fields'
import { Picker } from '../../ui/picker'
import { EditForm } from '../edit-form'

const SHAPES: readonly Choice<Signature['shape']>[] = [
  { value: 'set', label: 'Set', description: 'A list of names: users, files, roles.' },
  { value: 'relation', label: 'Relation', description: 'Names that go together: user and role.' },
  { value: 'function', label: 'Map to one value', description: 'One each: the level of a file.' },
  { value: 'setMap', label: 'Map to a set', description: 'Any number each: a user’s rights on a file.' },
]

interface Props {
  copy: WorkingCopy
  outline: Outline
  /** The component to edit. Without it, one is added. */
  name?: string
}

function currentSignature({ tables }: Outline, name: string | undefined): Signature {
  const own = tables.filter(({ component }) => component === name)
  const [first] = own
  if (!first) return { name: '', shape: 'set', columns: [], values: [] }
  const { component, shape, within, columns } = first
  const isMap = shape === 'function' || shape === 'setMap'
  const values = isMap ? own.map(({ field, columns }) => ({ field, set: columns.at(-1) as string })) : []
  return { name: component, shape, within, columns: shape === 'relation' ? columns : columns.slice(0, -1), values }
}

/** Fills in what the new shape needs, and drops what it cannot have. */
function reshaped(signature: Signature, shape: Signature['shape'], set: string): Signature {
  const columns = signature.columns.length > 0 ? signature.columns : shape === 'relation' ? [set, set] : [set]
  return { ...signature, shape, columns, values: [{ set: signature.values[0]?.set ?? set }] }
}

interface PartProps {
  signature: Signature
  sets: Choice<string>[]
  onChange(changes: Partial<Signature>): void
}

function Columns({ signature: { shape, columns }, sets, onChange }: PartProps): ReactElement {
  const noun = shape === 'relation' ? 'Column' : 'Key'
  return (
    <div className="signature-parts">
      {columns.map((set, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a column is known by its position
        <div key={at} className="signature-part">
          <Select
            label={`${noun} ${at + 1}`}
            choices={sets}
            value={set}
            onChange={(chosen) => onChange({ columns: columns.with(at, chosen) })}
          />
          <IconButton
            label={`Remove ${noun.toLowerCase()} ${at + 1}`}
            icon={X}
            isDisabled={shape === 'relation' && columns.length === 1}
            onPress={() => onChange({ columns: columns.toSpliced(at, 1) })}
          />
        </div>
      ))}
      <Button variant="quiet" icon={Plus} onPress={() => onChange({ columns: [...columns, sets[0]?.value ?? ''] })}>
        Add a {noun.toLowerCase()}
      </Button>
    </div>
  )
}

function Values({ signature: { shape, values }, sets, onChange }: PartProps): ReactElement {
  const addField = (): void =>
    onChange({
      values: [...values.map(({ field = '', set }) => ({ field, set })), { field: '', set: sets[0]?.value ?? '' }],
    })
  const removeField = (at: number): void =>
    onChange({ values: values.length > 1 ? values.toSpliced(at, 1) : values.map(({ set }) => ({ set })) })
  return (
    <div className="signature-parts">
      {values.map(({ field, set }, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a field's name is what is being typed
        <div key={at} className="signature-part">
          {field !== undefined && (
            <TextField
              label={`Field ${at + 1}`}
              mono
              isRequired
              value={field}
              onChange={(text) => onChange({ values: values.with(at, { field: text, set }) })}
            />
          )}
          <Select
            label="Values from"
            choices={sets}
            value={set}
            onChange={(chosen) => onChange({ values: values.with(at, { field, set: chosen }) })}
          />
          {field !== undefined && (
            <IconButton label={`Remove field ${at + 1}`} icon={X} onPress={() => removeField(at)} />
          )}
        </div>
      ))}
      {shape === 'function' && (
        <Button variant="quiet" icon={Plus} onPress={addField}>
          Add a field
        </Button>
      )}
    </div>
  )
}

function ComponentForm({ copy, outline, name }: Props): ReactElement {
  const [signature, setSignature] = useState(() => currentSignature(outline, name))
  const names = outline.tables
    .filter(({ shape, component }) => shape === 'set' && component !== name)
    .map(({ component }) => component)
  const [firstSet] = names
  const onChange = (changes: Partial<Signature>): void => setSignature({ ...signature, ...changes })
  const part = { signature, sets: names.map((value) => ({ value, label: value })), onChange }
  const finished = { ...signature, name: signature.name.trim() }
  return (
    <EditForm
      copy={copy}
      action={name === undefined ? 'Add' : 'Apply'}
      edit={(files) => (name === undefined ? addComponent(files, finished) : changeComponent(files, name, finished))}
    >
      <TextField
        label="Name"
        mono
        autoFocus
        description={
          name === undefined
            ? firstSet === undefined && 'The first component is a set: relations and maps are made of sets.'
            : 'A new name is carried to every use.'
        }
        validate={(text) => (text.trim() ? null : 'Give it a name.')}
        value={signature.name}
        onChange={(text) => onChange({ name: text })}
      />
      {firstSet !== undefined && (
        <RadioGroup
          label="Shape"
          look="cards"
          choices={SHAPES}
          value={signature.shape}
          onChange={(shape) => setSignature(reshaped(signature, shape, firstSet))}
        />
      )}
      {signature.shape === 'set' && firstSet !== undefined && (
        <Picker
          label="Part of"
          names={names}
          placeholder="no other set"
          isClearable
          value={signature.within}
          onChange={(within) => onChange({ within })}
        />
      )}
      {signature.shape !== 'set' && <Columns {...part} />}
      {(signature.shape === 'function' || signature.shape === 'setMap') && <Values {...part} />}
      <p className="code-box">
        <Code text={printSignature({ ...finished, name: finished.name || 'name' })} />
      </p>
    </EditForm>
  )
}

export function ComponentDialog(props: Props): ReactElement {
  return (
    <Dialog title={props.name === undefined ? 'Add a component' : `Edit ${props.name}`} isWide>
      <ComponentForm {...props} />
    </Dialog>
  )
}
