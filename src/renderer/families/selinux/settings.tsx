import './question/selinux-question.css'
import type { ReactElement } from 'react'
import { onOff } from '../../../shared/api/on-off'
import { useFixed } from '../../api/hooks'
import { Chip } from '../../ui/chip'
import { Loaded } from '../../ui/feedback'
import type { ConditionsProps } from '../view'
import { BooleanTable } from './question/boolean-panel'
import { withBoolean } from './question/booleans'

/** The booleans whose values on the real system are not those in the policy file. */
export function Settings({ revisionId, question, onChange }: ConditionsProps): ReactElement {
  return (
    <Loaded query={useFixed('selinux.names', { revisionId })}>
      {({ booleans }) => {
        const lacking = Object.entries(question.bools ?? {}).filter(
          ([set]) => !booleans.some(({ name }) => name === set),
        )
        return (
          <>
            {booleans.length === 0 ? (
              <p>This policy has no booleans to set.</p>
            ) : (
              <BooleanTable {...{ booleans, question, onChange }} heading="On the system" unset="stored">
                {(status) => (
                  <p className="muted small" role="status">
                    {status}. <code>getsebool -a</code> lists the values of a running system.
                  </p>
                )}
              </BooleanTable>
            )}
            {lacking.length > 0 && (
              <div className="row lacking-booleans">
                <span className="muted small">Not in this revision:</span>
                {lacking.map(([name, value]) => (
                  <Chip
                    key={name}
                    text={`${name}=${onOff(value)}`}
                    onRemove={() => onChange(withBoolean(question, name, undefined))}
                  />
                ))}
              </div>
            )}
          </>
        )
      }}
    </Loaded>
  )
}
