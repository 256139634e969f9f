import type { ReactElement } from 'react'
import type { StateView } from '../../shared/api/channels/stepping'
import { SearchBox } from '../ui/text-inputs'
import { StateFacts } from './state-facts'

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
      <StateFacts label="Current state" facts={facts} />
    </div>
  )
}
