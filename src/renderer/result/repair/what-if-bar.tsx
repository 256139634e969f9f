import './repair.css'
import { Play } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Run } from '../../../shared/api/records'
import { plural } from '../../../shared/reports/words'
import { useStartRun } from '../../api/use-start-run'
import { Button } from '../../ui/button'
import { ErrorNotice } from '../../ui/feedback'
import type { WhatIf } from './use-what-if'

export function WhatIfBar({ run: { revisionId, options }, whatIf }: { run: Run; whatIf: WhatIf }): ReactElement | null {
  const start = useStartRun()
  const { changes, question, reset } = whatIf
  if (changes.length === 0) return null
  return (
    <section className="what-if-bar stack-tight" aria-label="Chosen changes">
      <ErrorNotice error={start.error} />
      <div className="row">
        <b>{plural(changes.length, 'change')}</b>
        <code className="muted truncate grow">{changes.map(({ name }) => name).join('  ·  ')}</code>
        <Button variant="quiet" onPress={reset}>
          Reset
        </Button>
        <Button
          variant="primary"
          icon={Play}
          isPending={start.isPending}
          onPress={() => start.mutate({ revisionId, question, options })}
        >
          Run what-if
        </Button>
      </div>
    </section>
  )
}
