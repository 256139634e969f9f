import type { ReactElement } from 'react'
import type { StateView } from '../../shared/api/channels/stepping'
import { formatCount } from '../../shared/reports/words'
import { Badge } from '../ui/feedback'
import { Scroller } from '../ui/layout'
import { SearchBox } from '../ui/text-inputs'

interface Props {
  facts: StateView['facts']
  filter: string
  onFilter(text: string): void
}

export function FactsPane({ facts, filter, onFilter }: Props): ReactElement {
  return (
    <div className="stepping-pane">
      <header className="stepping-bar">
        <h2 className="grow">Current state</h2>
        <SearchBox label="Search the state" placeholder="Search" value={filter} onChange={onFilter} />
      </header>
      <Scroller label="Current state">
        {facts.length === 0 && <p className="stepping-note muted">Nothing in this model can change.</p>}
        {facts.map(({ component, total, rows }) => (
          <div key={component} className="stepping-facts">
            <h3>
              {component} <Badge tone="neutral">{formatCount(total)}</Badge>
            </h3>
            <ul>
              {rows.map(({ text, isNew }) => (
                <li key={text}>
                  <code>{isNew ? <ins title="Not so in the start state">+ {text}</ins> : text}</code>
                </li>
              ))}
            </ul>
            {total > rows.length && <p className="muted small">and {formatCount(total - rows.length)} more</p>}
          </div>
        ))}
      </Scroller>
    </div>
  )
}
