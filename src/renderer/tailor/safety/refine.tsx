import { type ReactElement, useState } from 'react'
import { membersOf } from '../../../shared/tailoring/outline'
import { nameOf } from '../../../shared/tailoring/safety/describe'
import { leakFormulaText, leakName, leakText } from '../../../shared/tailoring/safety/leak'
import type { SafetyDefinition } from '../../../shared/tailoring/tailoring'
import { Callout } from '../../ui/feedback'
import { Checkbox } from '../../ui/fields'
import { Picker } from '../../ui/picker'
import { Prose } from '../../ui/prose'
import type { Subject } from '../subject'
import { AdoptLeak } from './adopt-leak'

export interface RefineProps {
  subject: Subject
  definition: SafetyDefinition
}

/** Fixes a definition's variables, and writes the outcome into the model as a leak. */
export function Refine({ subject, definition }: RefineProps): ReactElement {
  const { variables, target, counterpart } = definition
  const [picked, setPicked] = useState<(string | undefined)[]>([])
  const [simple, setSimple] = useState(definition.simple)
  const members = variables.map(({ set }) => membersOf(subject.outline, set))
  const values = members.map((names, at) => names.find((name) => name === picked[at]))
  const refinement = { values, simple }
  const relevance = simple === definition.simple ? undefined : counterpart
  const fixable = [...variables.entries()]
    .filter(([, { canBeFixed }]) => canBeFixed)
    .sort(([a], [b]) => Number(b === target) - Number(a === target))
  return (
    <>
      {fixable.length > 0 && (
        <div className="definition-pickers">
          {fixable.map(([at, { name, set }]) => (
            <Picker
              key={name}
              label={at === target ? `Target: ${name} in ${set}` : `Only for: ${name} in ${set}`}
              placeholder="any"
              isClearable
              names={members[at] as string[]}
              value={values[at]}
              onChange={(value) => setPicked(values.with(at, value))}
            />
          ))}
        </div>
      )}
      {counterpart && (
        <Checkbox
          label={`Count entities that are created on the way: ${nameOf(definition, { values, simple: true })}`}
          isSelected={simple}
          onChange={setSimple}
        />
      )}
      {relevance && relevance.relevant !== definition.relevant && (
        <Callout kind="note">
          <Prose text={`That makes it ${relevance.relevant ? 'relevant' : 'irrelevant'}. ${relevance.reason}`} />
        </Callout>
      )}
      <AdoptLeak
        subject={subject}
        formula={leakFormulaText(definition, refinement)}
        nameBesides={(taken) => leakName(definition, refinement, taken)}
        textWith={(name) => leakText(definition, refinement, name)}
      />
    </>
  )
}
