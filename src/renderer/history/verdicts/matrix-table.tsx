import { ArrowRightLeft, Play } from 'lucide-react'
import type { ReactElement } from 'react'
import { Link } from 'wouter'
import type { Answer, Matrix, MatrixRow } from '../../../shared/api/history'
import { routes } from '../../../shared/api/routes'
import { conditionOf } from '../../../shared/reports/verdict-headline'
import { plural } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { IconButton } from '../../ui/button'
import { formatTime } from '../../ui/format'
import { QuestionLabel } from '../../ui/question-label'
import { attempt } from '../../ui/toast'
import { RunBadge } from '../../ui/verdict'

function AnswerCell({
  projectId,
  answer,
}: {
  projectId: number
  answer: Answer & Pick<MatrixRow, 'question'>
}): ReactElement {
  const { runId, flippedFrom, verdict } = answer
  const label = `Flipped since revision ${flippedFrom?.revisionNumber}: see why`
  return (
    <td className={flippedFrom && 'matrix-flip'} data-tone={flippedFrom && verdict}>
      <span className="matrix-cell">
        <Link href={routes.run(projectId, runId)}>
          <RunBadge run={answer} />
        </Link>
        {flippedFrom && (
          <Link
            href={routes.compareRuns(projectId, flippedFrom.runId, runId)}
            className="matrix-flip-link"
            aria-label={label}
            title={label}
          >
            <ArrowRightLeft />
          </Link>
        )}
      </span>
    </td>
  )
}

interface RowProps {
  projectId: number
  row: MatrixRow
  revisions: Matrix['revisions']
}

function Row({ projectId, row: { saved, question, cells, flips }, revisions }: RowProps): ReactElement {
  const standing = !saved ? 'Not saved' : saved.expected ? `Expected ${saved.expected}` : 'Watched'
  return (
    <tr>
      <th scope="row">
        <p className="row matrix-question" title={saved?.name}>
          {saved ? <span className="truncate">{saved.name}</span> : <QuestionLabel question={question} />}
        </p>
        <p>{[standing, flips > 0 && plural(flips, 'flip')].filter(Boolean).join(' · ')}</p>
      </th>
      {revisions.map(({ id, number }, index) => {
        const answer = cells[index]
        if (answer) return <AnswerCell key={id} projectId={projectId} answer={{ ...answer, question }} />
        if (!saved) return <td key={id} />
        const run = () => attempt(() => call('questions.run', { projectId, revisionId: id, questionIds: [saved.id] }))
        return (
          <td key={id}>
            <IconButton label={`Run ${saved.name} on revision ${number}`} icon={Play} onPress={run} />
          </td>
        )
      })}
    </tr>
  )
}

export function MatrixTable({ projectId, matrix }: { projectId: number; matrix: Matrix }): ReactElement {
  const { revisions, rows } = matrix
  const badgeWidth = rows.some(({ question }) => conditionOf(question)) ? 170 : 116
  const columnWidth = badgeWidth + (rows.some(({ cells }) => cells.some((cell) => cell?.isImported)) ? 19 : 0)
  return (
    <div className="matrix-scroller">
      <table
        className="table matrix"
        aria-label="Verdicts by revision"
        style={{ minWidth: 240 + revisions.length * columnWidth }}
      >
        <thead>
          <tr>
            <th scope="col" style={{ width: revisions.length > 4 ? 280 : 380 }}>
              Question
            </th>
            {revisions.map(({ id, number, createdAt }) => (
              <th key={id} scope="col">
                <p className="matrix-revision">Revision {number}</p>
                <p className="truncate">{formatTime(createdAt)}</p>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <Row key={row.key} projectId={projectId} row={row} revisions={revisions} />
          ))}
        </tbody>
      </table>
    </div>
  )
}
