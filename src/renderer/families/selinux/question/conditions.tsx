import { onOff } from '../../../../shared/api/on-off'
import { plural } from '../../../../shared/reports/words'
import { AddRule } from '../../../questions/add-rule'
import { Select } from '../../../ui/fields'
import './selinux-question.css'
import { SquareTerminal, ToggleLeft } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { DialogTrigger } from 'react-aria-components'
import type { Question, ReachQuestion } from '../../../../shared/api/question'
import { useFixed } from '../../../api/hooks'
import { Button } from '../../../ui/button'
import { Chip } from '../../../ui/chip'
import { Dialog } from '../../../ui/dialog'
import { Loaded } from '../../../ui/feedback'
import { BooleanPanel } from './boolean-panel'
import { withBoolean } from './booleans'
import { describeSnapshot, SnapshotPanel } from './snapshot-panel'

interface Props {
  revisionId: number
  question: ReachQuestion
  onChange(question: Question): void
}

function BooleanSettings({ revisionId, question, onChange }: Props): ReactElement {
  const names = useFixed('selinux.names', { revisionId })
  const isAny = question.booleans === 'any' || question.semantics === 'types'
  const hasNone = names.data?.booleans.length === 0
  return (
    <>
      <DialogTrigger>
        <Button icon={ToggleLeft} isDisabled={hasNone}>
          {hasNone ? 'No booleans' : `Booleans: ${isAny ? 'any values' : 'stored values'}`}
        </Button>
        <Dialog title="Booleans" isWide>
          <Loaded query={names}>
            {({ booleans }) => <BooleanPanel booleans={booleans} question={question} onChange={onChange} />}
          </Loaded>
        </Dialog>
      </DialogTrigger>
      {Object.entries(question.bools ?? {}).map(([name, value]) => (
        <Chip
          key={name}
          text={`${name}=${onOff(value)}`}
          onRemove={() => onChange(withBoolean(question, name, undefined))}
        />
      ))}
    </>
  )
}

function SnapshotSettings(props: Props): ReactElement {
  const { revisionId, question, onChange } = props
  const { snapshot, from, to } = question
  const { data } = useFixed('selinux.snapshot', { revisionId, text: snapshot ?? '' }, { enabled: Boolean(snapshot) })
  return (
    <>
      <DialogTrigger>
        <Button icon={SquareTerminal}>{snapshot ? 'Edit the snapshot…' : 'Start from a snapshot…'}</Button>
        <Dialog title="Snapshot of a running system" isWide>
          <SnapshotPanel {...props} />
        </Dialog>
      </DialogTrigger>
      {snapshot && (
        <Chip
          text={data ? describeSnapshot(data) : 'snapshot'}
          onRemove={() => onChange({ ...question, snapshot: undefined })}
        />
      )}
      {snapshot && (from || to !== undefined) && Boolean(data?.contexts.length) && (
        <span className="muted small">Only its files count here, not its processes.</span>
      )}
    </>
  )
}

/** Under `control`: how many flaws the attacker is granted, and the further interpreters of a question asked elsewhere. */
function AttackerSettings({ question, onChange }: Props): ReactElement {
  const { maxExploits, interpreters = [] } = question
  const counts = [...new Set([0, 1, 2, maxExploits ?? 0])]
  const choices = [
    { value: 'any', label: 'Any number of exploits' },
    ...counts.map((count) => ({
      value: `${count}`,
      label: count === 0 ? 'No exploit' : `At most ${plural(count, 'exploit')}`,
    })),
  ]
  return (
    <>
      <Select
        label="Exploits"
        hideLabel
        choices={choices}
        value={`${maxExploits ?? 'any'}`}
        onChange={(chosen) => onChange({ ...question, maxExploits: chosen === 'any' ? undefined : Number(chosen) })}
      />
      {interpreters.map((name) => (
        <Chip
          key={name}
          text={`interpreter ${name}`}
          onRemove={() => onChange({ ...question, interpreters: interpreters.filter((each) => each !== name) })}
        />
      ))}
    </>
  )
}

/** The state of the system that a question is about. `children` come first in the row. */
export function Conditions({ children, ...props }: Props & { children?: ReactNode }): ReactElement {
  return (
    <div className="selinux-conditions">
      {children}
      {props.question.semantics === 'control' && <AttackerSettings {...props} />}
      <BooleanSettings {...props} />
      <SnapshotSettings {...props} />
      <AddRule {...props} example="allow httpd_t shadow_t:file { open read };" />
    </div>
  )
}
