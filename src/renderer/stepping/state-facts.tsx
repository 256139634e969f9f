import './state-facts.css'
import type { ReactElement } from 'react'
import type { StateRow, StateView } from '../../shared/api/channels/stepping'
import { formatCount } from '../../shared/reports/words'
import { Badge } from '../ui/feedback'
import { Scroller } from '../ui/layout'

function Marked({ text, isNew, change }: StateRow): ReactElement {
  if (change === 'removed') return <del title="Taken away by this step">− {text}</del>
  if (change === 'added')
    return (
      <ins title="Brought about by this step" data-is-latest>
        + {text}
      </ins>
    )
  return isNew ? <ins title="Not so in the start state">+ {text}</ins> : <span>{text}</span>
}

/** All that can change in a state, with what the last step and those before it have changed. */
export function StateFacts({ label, facts }: { label: string; facts: StateView['facts'] }): ReactElement {
  return (
    <Scroller label={label}>
      {facts.length === 0 && <p className="state-facts muted">Nothing in this model can change.</p>}
      {facts.map(({ component, total, rows }) => {
        const hidden = total - rows.filter(({ change }) => change !== 'removed').length
        return (
          <div key={component} className="state-facts">
            <h3>
              {component} <Badge tone="neutral">{formatCount(total)}</Badge>
            </h3>
            <ul>
              {rows.map((row) => (
                <li key={row.text}>
                  <code>
                    <Marked {...row} />
                  </code>
                </li>
              ))}
            </ul>
            {hidden > 0 && <p className="muted small">and {formatCount(hidden)} more; search to find them</p>}
          </div>
        )
      })}
    </Scroller>
  )
}
