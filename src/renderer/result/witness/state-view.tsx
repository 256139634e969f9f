import { keepPreviousData } from '@tanstack/react-query'
import { type ReactElement, type ReactNode, useState } from 'react'
import type { CheckResult } from '../../../shared/api/question'
import { useFixed } from '../../api/hooks'
import { StateFacts } from '../../stepping/state-facts'
import { Loaded } from '../../ui/feedback'
import { SearchBox } from '../../ui/text-inputs'
import { useSettled } from '../../ui/use-settled'

interface Props {
  revisionId: number
  result: CheckResult
  /** The index of the step after which the state is shown. */
  step: number
  /** Takes the place of a title. */
  heading: ReactNode
}

export function StateView({ revisionId, result: { question, witness = [] }, step, heading }: Props): ReactElement {
  const [filter, setFilter] = useState('')
  const inputs = witness.slice(0, step + 1).map(({ command, args }) => ({ command, args }))
  const state = useFixed(
    'stepping.state',
    { revisionId, question, inputs, filter: useSettled(filter) },
    { placeholderData: keepPreviousData },
  )
  const taken = state.data?.steps.length
  return (
    <section className="graph" aria-label="State">
      <header className="graph-bar">
        {heading}
        <SearchBox label="Search the state" placeholder="Search" value={filter} onChange={setFilter} />
      </header>
      <Loaded query={state}>
        {({ facts }) => (
          <>
            <p className="graph-note small" role="status">
              {taken
                ? `The state after step ${taken}. What this step changed is in bold, and earlier gains are marked +.`
                : 'The start state.'}
            </p>
            <StateFacts label="The state" facts={facts} />
          </>
        )}
      </Loaded>
    </section>
  )
}
