import type { ReactElement } from 'react'
import { placeOf, type TableProblem } from '../../shared/api/tables'
import { formatCount } from '../../shared/reports/words'
import { Button } from '../ui/button'
import { Callout } from '../ui/feedback'
import { Checkbox } from '../ui/fields'
import { Bullets, Scroller } from '../ui/layout'
import type { ReadingProps } from './reading'

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

function Problem({ problem }: { problem: TableProblem }): ReactElement {
  const place = placeOf(problem)
  const sentence = problem.message.endsWith('?') ? problem.message : `${problem.message}.`
  const parts = (place ? sentence : capitalised(sentence)).split(/`(.*?)`/s)
  return (
    <li>
      {place && <strong>{capitalised(place)}: </strong>}
      {/* biome-ignore lint/suspicious/noArrayIndexKey: the parts of one sentence never move */}
      {parts.map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part))}
    </li>
  )
}

function Problems({ table, given, onChange }: ReadingProps): ReactElement {
  const { problems, problemCount, settings } = table
  const canConfirm = problems.some(({ isDoubt }) => isDoubt)
  return (
    <Callout kind="error" title={problemCount === 1 ? '1 problem' : `${formatCount(problemCount)} problems`}>
      <ul className="stack-tight">
        {problems.map((problem) => (
          <Problem key={`${placeOf(problem)} ${problem.message}`} problem={problem} />
        ))}
        {problemCount > problems.length && <li>And {formatCount(problemCount - problems.length)} more.</li>}
      </ul>
      {problems.some(({ setting }) => setting === 'encoding') && <p>Choose the code page above.</p>}
      {canConfirm && <Button onPress={() => onChange({ ...given, ...settings })}>Read it as shown</Button>}
    </Callout>
  )
}

/** What the table will do to the model, and all that the user should know first. */
export function ReadingReport(props: ReadingProps): ReactElement {
  const { table, given, onChange } = props
  const { notes, facts, factCount, existing, problemCount, badRowCount, settings } = table
  const rows = (count: number): string => `${formatCount(count)} ${count === 1 ? 'row' : 'rows'}`
  return (
    <div className="table-report">
      <Scroller label="How the table is understood">
        <div className="stack">
          {problemCount > 0 && <Problems {...props} />}
          {badRowCount > 0 && (
            <Checkbox
              label={`Skip the ${rows(badRowCount)} that cannot be read, and say so in every answer`}
              isSelected={given.skipBadRows ?? settings.skipBadRows ?? false}
              onChange={(skipBadRows) => onChange({ ...given, skipBadRows })}
            />
          )}
          {notes.length > 0 && (
            <Callout kind="warning" title="Check these">
              <Bullets items={notes} />
            </Callout>
          )}
          {settings.into !== undefined && (
            <div className="stack-tight">
              <h3 aria-live="polite">
                {settings.into} {problemCount > 0 ? 'would get' : 'gets'} {rows(factCount)}
              </h3>
              {existing > 0 && (
                <Checkbox
                  label={`Drop the ${rows(existing)} that it has now`}
                  isSelected={given.replace ?? settings.replace ?? false}
                  onChange={(replace) => onChange({ ...given, replace })}
                />
              )}
              <ul className="mono muted" aria-label="Rows to add">
                {facts.map((fact) => (
                  <li key={fact}>{fact}</li>
                ))}
                {factCount > facts.length && <li>… and {formatCount(factCount - facts.length)} more</li>}
              </ul>
            </div>
          )}
        </div>
      </Scroller>
    </div>
  )
}
