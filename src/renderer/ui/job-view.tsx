import { CircleStop, LoaderCircle, RotateCw } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import type { Job } from '../api/use-job'
import { Button } from './button'
import { ErrorNotice } from './feedback'

/** A job's answer, or its progress with a way to cancel it, or its error with a way to try again. */
export function JobView<Data>({ job, children }: { job: Job<Data>; children(data: Data): ReactNode }): ReactElement {
  const { query, progress, cancel } = job
  if (query.data !== undefined) return <>{children(query.data)}</>
  const hasFailed = query.error && !query.isFetching
  return (
    <div className="empty-state">
      {hasFailed ? (
        <ErrorNotice error={query.error} />
      ) : (
        <>
          <LoaderCircle className="spin" />
          <p className="empty-state-title" role="status">
            {progress?.phase || 'Working'}…
          </p>
          <p>{progress?.covered.join(' ')}</p>
        </>
      )}
      <Button icon={hasFailed ? RotateCw : CircleStop} onPress={() => (hasFailed ? query.refetch() : cancel())}>
        {hasFailed ? 'Try again' : 'Cancel'}
      </Button>
    </div>
  )
}
