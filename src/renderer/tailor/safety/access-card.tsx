import { ChevronDown, ChevronRight } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Button } from 'react-aria-components'
import { membersOf } from '../../../shared/tailoring/outline'
import { accessFormulaText, accessLeakName, accessLeakText } from '../../../shared/tailoring/safety/access'
import type { Access } from '../../../shared/tailoring/tailoring'
import { Select } from '../../ui/fields'
import { Picker } from '../../ui/picker'
import type { Subject } from '../subject'
import { AdoptLeak } from './adopt-leak'

const TITLE = 'Can this subject ever get that access?'

interface Props {
  subject: Subject
  isOpen: boolean
  onToggle(): void
}

export function AccessCard({ subject, isOpen, onToggle }: Props): ReactElement {
  const { accesses } = subject.outline.tailoring
  const [chosen, setChosen] = useState('0')
  const access = (accesses[Number(chosen)] ?? accesses[0]) as Access
  const choices = accesses.map(({ name, kind }, at) => ({
    value: String(at),
    label: kind === 'command' ? `Being allowed to run ${name}` : `Having an entry in ${name}`,
  }))
  return (
    <li className="card definition" aria-label={TITLE} data-open={isOpen || undefined}>
      <Button className="definition-head" aria-expanded={isOpen} onPress={onToggle}>
        <span className="row">
          <b>{TITLE}</b>
          <span className="grow" />
          {isOpen ? <ChevronDown className="muted" /> : <ChevronRight className="muted" />}
        </span>
        <span className="muted small">The plainest question. An access that is allowed from the start counts too.</span>
      </Button>
      {isOpen && (
        <div className="definition-body stack">
          <Select label="Access" choices={choices} value={String(accesses.indexOf(access))} onChange={setChosen} />
          <AccessFields key={`${access.kind} ${access.name}`} subject={subject} access={access} />
        </div>
      )}
    </li>
  )
}

function AccessFields({ subject, access }: { subject: Subject; access: Access }): ReactElement {
  const [picked, setPicked] = useState<(string | undefined)[]>([])
  const members = access.variables.map(({ set }) => membersOf(subject.outline, set))
  const values = members.map((names, at) => names.find((name) => name === picked[at]))
  return (
    <>
      <div className="definition-pickers">
        {access.variables.map(({ name, set }, at) => (
          <Picker
            key={name}
            label={`${name} in ${set}`}
            placeholder="any"
            isClearable
            names={members[at] as string[]}
            value={values[at]}
            onChange={(value) => setPicked(values.with(at, value))}
          />
        ))}
      </div>
      <AdoptLeak
        subject={subject}
        formula={accessFormulaText(access, { values })}
        nameBesides={(taken) => accessLeakName(access, { values }, taken)}
        textWith={(name) => accessLeakText(access, { values }, name)}
      />
    </>
  )
}
