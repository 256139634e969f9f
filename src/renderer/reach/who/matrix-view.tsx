import { Gem } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Button, VisuallyHidden } from 'react-aria-components'
import { isOnlyIncomplete } from '../../../shared/api/gaps'
import type { RunOptions } from '../../../shared/api/question'
import type { Revision } from '../../../shared/api/records'
import { aimKey, type Cast, type Holding, joinAims, type WhoMatrix } from '../../../shared/api/who'
import { toCsv } from '../../../shared/csv'
import { actorTerms } from '../../../shared/families/together'
import { effortText, matrixRows } from '../../../shared/reports/who-report'
import { formatCount, inWords, plural } from '../../../shared/reports/words'
import { useLive } from '../../api/hooks'
import { useJob } from '../../api/use-job'
import { useStartRun } from '../../api/use-start-run'
import { GapList } from '../../gaps/gap-list'
import { CsvButton } from '../../history/csv-button'
import { useDraft } from '../../questions/draft'
import { Callout, ErrorNotice } from '../../ui/feedback'
import { JobView } from '../../ui/job-view'
import { Scroller } from '../../ui/layout'
import { Pager } from '../../ui/pager'
import { wordMatcher } from '../../ui/search-names'
import { SearchBox } from '../../ui/text-inputs'

const PAGE = 50
const MOST_COLUMNS = 80

interface Props {
  revision: Revision
  cast: Cast
}

function Matrix({ revision, cast, matrix, options }: Props & { matrix: WhoMatrix; options: RunOptions }): ReactElement {
  const { id: revisionId, projectId, kind } = revision
  const { noun } = actorTerms(kind)
  const [who, setWho] = useState('')
  const [what, setWhat] = useState('')
  const [offset, setOffset] = useState(0)
  const start = useStartRun()
  const marks = useLive('audits.marks', { projectId }).data ?? []
  const valued = new Set([...marks, ...cast.targets.flatMap(({ aims }) => aims)].map(aimKey))
  const isValued = ({ aims }: Holding): boolean => !!cast.holdings && aims.some((aim) => valued.has(aimKey(aim)))
  const columns = [...matrix.columns.entries()]
    .filter(([, { label }]) => wordMatcher(what)(label))
    .sort(([, a], [, b]) => Number(isValued(b)) - Number(isValued(a)))
  const shown = columns.slice(0, MOST_COLUMNS)
  const rows = matrix.rows
    .map(({ actors, cells }) => ({ actors: actors.filter(wordMatcher(who)), cells }))
    .filter(({ actors }) => actors.length > 0)
  return (
    <>
      <div className="reach-summary">
        <div className="row who-summary">
          <p role="status" aria-label="Matrix" className="grow muted">
            A number is the steps of a way; choose it to see the route. Those with the same answers share a row.
            {columns.length > shown.length &&
              ` The first ${shown.length} of ${formatCount(columns.length)} columns are shown.`}
          </p>
          <SearchBox label={`Search the ${noun}s`} value={who} onChange={setWho} />
          <SearchBox label="Search the columns" value={what} onChange={setWhat} />
          <CsvButton fileName="who-can-get-what.csv" load={async () => toCsv(matrixRows(matrix))} />
        </div>
        {matrix.unknown && !isOnlyIncomplete(matrix) && (
          <Callout kind="warning">
            A question mark is undecided, which does not mean never. {matrix.unknown.advice}
          </Callout>
        )}
        <ErrorNotice error={start.error} />
      </div>
      <Scroller label="The matrix">
        <div className="matrix-gaps">
          <GapList projectId={projectId} of={matrix} />
        </div>
        <table className="who-matrix" aria-label="Who can get what">
          <thead>
            <tr>
              <th>
                <VisuallyHidden>Who</VisuallyHidden>
              </th>
              {shown.map(([at, column]) => (
                <th key={at} scope="col" title={column.label}>
                  <span>
                    {isValued(column) && <Gem role="img" aria-label="High-value" />}
                    {column.label}
                  </span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(offset, offset + PAGE).map(({ actors, actors: [from], cells }) => (
              <tr key={from}>
                <th scope="row" title={inWords(actors)}>
                  <code>{from}</code>{' '}
                  {actors.length > 1 && <span className="muted small">and {plural(actors.length - 1, 'other')}</span>}
                </th>
                {shown.map(([at, { label, aims }]) => {
                  const steps = cells[at] ?? null
                  if (steps === null) return <td key={at} />
                  const isOpen = steps === 'undecided'
                  return (
                    <td key={at} data-tone={isOpen ? 'unknown' : steps === 0 ? 'neutral' : 'accent'}>
                      <Button
                        aria-label={`${from}, ${label}: ${isOpen ? steps : effortText({ steps })}`}
                        onPress={() => start.mutate({ revisionId, question: { from, ...joinAims(aims) }, options })}
                      >
                        {isOpen ? '?' : steps || 'now'}
                      </Button>
                    </td>
                  )
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <Pager offset={offset} size={PAGE} total={rows.length} onChange={setOffset} />
    </>
  )
}

export function MatrixView(props: Props): ReactElement {
  const { id: revisionId, projectId } = props.revision
  const { options } = useDraft(projectId)
  return (
    <JobView job={useJob('who.matrix', { revisionId, question: {}, options })}>
      {(matrix) => <Matrix {...props} matrix={matrix} options={options} />}
    </JobView>
  )
}
