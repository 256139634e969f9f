import './progress-card.css'
import type { UseMutationResult } from '@tanstack/react-query'
import { CircleStop } from 'lucide-react'
import { type ReactElement, useEffect, useState } from 'react'
import { ProgressBar } from 'react-aria-components'
import type { Progress } from '../../shared/api/result'
import { Button } from './button'
import { ErrorNotice } from './feedback'
import { Bullets, Card } from './layout'

const TICK_MS = 250

function useNow(): number {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), TICK_MS)
    return () => clearInterval(timer)
  }, [])
  return now
}

interface Props {
  progress: Progress | undefined
  /** What is going on before the first report. */
  idlePhase: string
  startedAt: number | null
  /** In seconds. */
  budget: number
  cancel: UseMutationResult<unknown, Error, void>
}

export function ProgressCard({ progress, idlePhase, startedAt, budget, cancel }: Props): ReactElement {
  const now = useNow()
  const seconds = Math.max(0, now - (startedAt ?? now)) / 1000
  const used = `${Math.floor(seconds)} s of ${budget} s allowed`
  return (
    <div className="run-progress">
      <Card>
        <div className="row">
          <h2 className="grow">{progress?.phase ?? idlePhase}</h2>
          <span className="muted">{used}</span>
          <Button icon={CircleStop} isPending={cancel.isPending} onPress={() => cancel.mutate()}>
            Cancel
          </Button>
        </div>
        <ProgressBar
          className="progress-bar"
          aria-label="Time used"
          value={seconds}
          maxValue={budget}
          valueLabel={used}
        >
          {({ percentage }) => <div style={{ width: `${percentage}%` }} />}
        </ProgressBar>
        {progress && progress.covered.length > 0 && <Bullets items={progress.covered} />}
        <ErrorNotice error={cancel.error} />
      </Card>
    </div>
  )
}
