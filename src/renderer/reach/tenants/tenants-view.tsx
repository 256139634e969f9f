import './tenants.css'
import { type ReactElement, useState } from 'react'
import { Form } from 'react-aria-components'
import { isOnlyIncomplete } from '../../../shared/api/gaps'
import type { Question, RunOptions } from '../../../shared/api/question'
import type { Revision } from '../../../shared/api/records'
import type { Crossing, TenantMatrix } from '../../../shared/api/tenants'
import { toCsv } from '../../../shared/csv'
import { crossingRows, MOST_IN_GRID, matrixSentence } from '../../../shared/reports/tenant-matrix'
import { useJob } from '../../api/use-job'
import { useStartRun } from '../../api/use-start-run'
import { viewOf } from '../../families'
import { GapList } from '../../gaps/gap-list'
import { CsvButton } from '../../history/csv-button'
import { useDraft } from '../../questions/draft'
import { Caveats } from '../../result/explanations'
import { Callout, ErrorNotice } from '../../ui/feedback'
import { JobView } from '../../ui/job-view'
import { Scroller } from '../../ui/layout'
import { useSettled } from '../../ui/use-settled'
import { CrossingGrid } from './crossing-grid'
import { CrossingList } from './crossing-list'

interface Props {
  revision: Revision
  /** What a tenant is called: "namespace". */
  noun: string
}

interface MatrixProps extends Props {
  matrix: TenantMatrix
  conditions: Question
  options: RunOptions
}

function Matrix({ revision, noun, matrix, conditions, options }: MatrixProps): ReactElement {
  const { from, to, crossings, undecided, unknown } = matrix
  const start = useStartRun()
  const onChoose = ({ source, reach }: Crossing): void =>
    start.mutate({ revisionId: revision.id, question: { ...conditions, from: source, reach }, options })
  const isGrid = from.length > 0 && to.length <= MOST_IN_GRID
  return (
    <>
      <div className="reach-summary">
        <div className="row who-summary">
          <p role="status" aria-label="Crossings" className="grow">
            <strong>{matrixSentence(noun, matrix)}</strong>{' '}
            {crossings.length > 0 && <span className="muted small">Choose a crossing to see its route.</span>}
          </p>
          <CsvButton fileName={`${noun}s.csv`} load={async () => toCsv(crossingRows(matrix))} />
        </div>
      </div>
      <Scroller label={`The matrix of ${noun}s`}>
        <div className="screen-column">
          <GapList projectId={revision.projectId} of={matrix} />
          {unknown && !isOnlyIncomplete(matrix) && (
            <Callout kind="warning" title="Incomplete: an undecided row may have more crossings">
              {unknown.advice}
            </Callout>
          )}
          <ErrorNotice error={start.error} />
          {isGrid ? (
            <CrossingGrid matrix={matrix} onChoose={onChoose} />
          ) : (
            crossings.length + undecided.length > 0 && <CrossingList matrix={matrix} noun={noun} onChoose={onChoose} />
          )}
          <Caveats result={matrix} />
        </div>
      </Scroller>
    </>
  )
}

export function TenantsView(props: Props): ReactElement {
  const { id: revisionId, projectId, kind } = props.revision
  const { options } = useDraft(projectId)
  const [draft, setDraft] = useState<Question>({})
  const question = useSettled(draft)
  const { Conditions } = viewOf(kind)
  const job = useJob('who.tenants', { revisionId, question, options })
  return (
    <>
      {Conditions && (
        <Form className="reach-form" onSubmit={(event) => event.preventDefault()}>
          <Conditions revisionId={revisionId} question={draft} onChange={setDraft} />
        </Form>
      )}
      <JobView job={job}>
        {(matrix) => <Matrix {...props} matrix={matrix} conditions={question} options={options} />}
      </JobView>
    </>
  )
}
