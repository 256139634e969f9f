import type { ReactElement } from 'react'
import { type Cut, cutAction, cutKey, type Switch } from '../../../shared/api/repair'
import { Checkbox } from '../../ui/fields'
import { RuleText } from '../../ui/rule-text'
import type { WhatIf } from './use-what-if'

interface Props {
  whatIf: WhatIf
  cuts: readonly (Cut & Pick<Switch, 'breadth'>)[]
  action?(cut: Cut): string
}

export function Toggles({ whatIf, cuts, action = cutAction }: Props): ReactElement {
  return (
    <ul className="toggles">
      {cuts.map((cut) => (
        <li key={cutKey(cut)}>
          <Checkbox
            isSelected={whatIf.isOn(cut)}
            onChange={() => whatIf.toggle(cut)}
            label={
              <span>
                <span className="muted">{action(cut)}</span> <RuleText text={cut.name} />
              </span>
            }
          />
          {cut.breadth && whatIf.isOn(cut) && <p className="muted small">{cut.breadth}</p>}
        </li>
      ))}
    </ul>
  )
}
