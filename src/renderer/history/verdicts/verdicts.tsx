import { keepPreviousData } from '@tanstack/react-query'
import { ArrowRightLeft, ChevronLeft, ChevronRight, Grid3x3, Import, SearchX } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { MatrixRows } from '../../../shared/api/channels/history'
import type { Matrix } from '../../../shared/api/history'
import type { ProjectOverview } from '../../../shared/api/records'
import { routes } from '../../../shared/api/routes'
import { formatCount } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { useLive } from '../../api/hooks'
import { savedCount } from '../../projects/standing'
import { Button } from '../../ui/button'
import { EmptyState, Loaded } from '../../ui/feedback'
import { RadioGroup } from '../../ui/fields'
import { Card } from '../../ui/layout'
import { createProjectState } from '../../ui/project-state'
import { fileNameOf } from '../../ui/save-file'
import { IMPORTED_NOTE } from '../../ui/verdict'
import { CsvButton } from '../csv-button'
import { MatrixTable } from './matrix-table'
import { Trend } from './trend'

const COLUMNS = 6
const ROWS = 25
const ROW_CHOICES = [
  { value: 'all', label: 'All' },
  { value: 'saved', label: 'Saved' },
  { value: 'flipped', label: 'Flipped' },
] as const

interface View {
  rows: MatrixRows
  rowLimit: number
  revisionOffset: number
}

const viewState = createProjectState<View>({ rows: 'all', rowLimit: ROWS, revisionOffset: 0 })

function Foot(props: { matrix: Matrix; view: View; onChange(changes: Partial<View>): void }): ReactElement | null {
  const { matrix, view, onChange } = props
  const { revisionOffset, rowLimit } = view
  const hidden = matrix.rowCount - matrix.rows.length
  const page = (offset: number) => ({
    variant: 'quiet' as const,
    isDisabled: offset < 0 || offset >= matrix.revisionCount,
    onPress: () => onChange({ revisionOffset: offset }),
  })
  const cells = matrix.rows.flatMap((row) => row.cells)
  const hasFlip = cells.some((cell) => cell?.flippedFrom)
  const hasImport = cells.some((cell) => cell?.isImported && cell.verdict !== null)
  const hasPages = matrix.revisionCount > COLUMNS
  if (!hasFlip && !hasImport && !hasPages && hidden === 0) return null
  return (
    <div className="card-foot">
      <div className="muted small grow">
        {hasFlip && (
          <p className="row">
            <ArrowRightLeft />
            The verdict flipped. Follow the mark to see why.
          </p>
        )}
        {hasImport && (
          <p className="row">
            <Import />
            {IMPORTED_NOTE}.
          </p>
        )}
      </div>
      {hidden > 0 && (
        <Button variant="quiet" onPress={() => onChange({ rowLimit: rowLimit + ROWS })}>
          Show more questions ({formatCount(hidden)})
        </Button>
      )}
      {hasPages && (
        <>
          <Button icon={ChevronLeft} {...page(revisionOffset + COLUMNS)}>
            Older
          </Button>
          <Button {...page(revisionOffset - COLUMNS)}>
            Newer
            <ChevronRight />
          </Button>
        </>
      )}
    </div>
  )
}

export function Verdicts({ project }: { project: ProjectOverview }): ReactElement {
  const projectId = project.id
  const view = viewState.useValue(projectId)
  const change = (changes: Partial<View>) => viewState.set(projectId, { ...view, ...changes })
  const input = { projectId, ...view, revisionLimit: COLUMNS }
  const query = useLive('history.matrix', input, { placeholderData: keepPreviousData })
  if (project.runCount + savedCount(project.standing) === 0) {
    return (
      <EmptyState icon={Grid3x3} title="Nothing has been asked yet">
        Save the questions that matter, and run them on each revision. This screen then shows where a verdict flipped.
        <Button onPress={() => navigate(routes.screen(projectId, 'questions'))}>Ask a question</Button>
      </EmptyState>
    )
  }
  const actions = (
    <>
      <RadioGroup
        label="Questions to show"
        hideLabel
        look="segments"
        choices={ROW_CHOICES}
        value={view.rows}
        onChange={(rows) => change({ rows })}
      />
      <CsvButton
        fileName={fileNameOf(project.name, '-verdicts.csv')}
        load={() => call('history.matrixCsv', { projectId, rows: view.rows })}
      />
    </>
  )
  return (
    <Loaded query={query}>
      {(matrix) => (
        <>
          <Card title="Verdicts by revision" actions={actions} flush>
            {matrix.rowCount === 0 ? (
              <EmptyState
                icon={SearchX}
                title={view.rows === 'saved' ? 'No question is saved' : 'No verdict has flipped'}
              />
            ) : (
              <>
                <MatrixTable projectId={projectId} matrix={matrix} />
                <Foot matrix={matrix} view={view} onChange={change} />
              </>
            )}
          </Card>
          <Trend projectId={projectId} suggested={matrix.rows.find(({ flips }) => flips > 0)?.key} />
        </>
      )}
    </Loaded>
  )
}
