import type { ReactElement } from 'react'
import type { Run } from '../../shared/api/records'
import { Callout, Message } from '../ui/feedback'
import { Scroller } from '../ui/layout'
import { RunDetails } from './run-details'

/** A run that failed or was interrupted: why, and what was asked. */
export function NoResult({ run }: { run: Run }): ReactElement {
  return (
    <Scroller label="Details">
      <div className="explanation">
        {run.status === 'failed' && run.error && (
          <Callout kind="error">
            <Message text={run.error} />
          </Callout>
        )}
        <RunDetails run={run} />
      </div>
    </Scroller>
  )
}
