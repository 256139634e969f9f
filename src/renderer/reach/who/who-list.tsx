import { BookmarkPlus, Route } from 'lucide-react'
import { type ReactElement, useMemo, useState } from 'react'
import { isOnlyIncomplete } from '../../../shared/api/gaps'
import { MAX_NAME_LENGTH } from '../../../shared/api/limits'
import type { Question, RunOptions } from '../../../shared/api/question'
import { questionQualifiers } from '../../../shared/api/question-words'
import type { Revision } from '../../../shared/api/records'
import { aimText, conditionsOf, joinAims, type WhoResult } from '../../../shared/api/who'
import { toCsv } from '../../../shared/csv'
import { actorTerms } from '../../../shared/families/together'
import { aimPhrase, effortText, whoRows, whoSentence } from '../../../shared/reports/who-report'
import { inWords, plural } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { useStartRun } from '../../api/use-start-run'
import { GapList } from '../../gaps/gap-list'
import { CsvButton } from '../../history/csv-button'
import { ListSection, Warnings } from '../../result/explanations'
import { Button, IconButton } from '../../ui/button'
import { Badge, Callout, ErrorNotice } from '../../ui/feedback'
import { Card, Scroller } from '../../ui/layout'
import { Pager } from '../../ui/pager'
import { fileNameOf } from '../../ui/save-file'
import { searchNames } from '../../ui/search-names'
import { TableHead } from '../../ui/table-head'
import { SearchBox } from '../../ui/text-inputs'
import { attempt, toast } from '../../ui/toast'
import { MarkButton } from './mark-button'

const PAGE = 50

const COLUMNS = [
  { name: 'Who', width: '38%' },
  { name: 'Takes', width: 190 },
  { name: 'By way of' },
  { name: 'Actions', width: 52, isQuiet: true },
]

interface Props {
  revision: Revision
  question: Question
  options: RunOptions
  result: WhoResult
}

export function WhoList({
  revision: { id: revisionId, projectId, kind },
  question,
  options,
  result,
}: Props): ReactElement {
  const { ways, unknown, undecided, assumptions, warnings = [] } = result
  const conditions = conditionsOf(question)
  const terms = actorTerms(kind)
  const [search, setSearch] = useState('')
  const [offset, setOffset] = useState(0)
  const matches = useMemo(() => searchNames(ways, search, ({ actor }) => actor), [ways, search])
  const start = useStartRun()
  const keepSo = async (): Promise<void> => {
    const name = `Nobody new can ${aimPhrase(terms, question)}`.slice(0, MAX_NAME_LENGTH)
    const only = ways.map(({ actor }) => actor)
    await call('questions.save', { projectId, name, question: { ...question, only }, options, expected: 'safe' })
    toast(`Saved “${name}” with the project’s questions.`)
  }
  return (
    <>
      <div className="reach-summary">
        <div className="row who-summary">
          <p role="status" aria-label="Who can" className="grow">
            <strong>{whoSentence(terms, question, result)}</strong>{' '}
            <span className="muted small">{questionQualifiers(question).join(' · ')}</span>
          </p>
          {/* Every leak is a target of the audit already. */}
          {question.leak === undefined && <MarkButton projectId={projectId} aim={joinAims([question])} />}
          {ways.length > 0 && !unknown && (
            <Button icon={BookmarkPlus} onPress={() => attempt(keepSo)}>
              Save “only these”
            </Button>
          )}
          <CsvButton
            fileName={fileNameOf(`who-${aimText(question)}`, '.csv')}
            load={async () => toCsv(whoRows(result))}
          />
        </div>
      </div>
      <Scroller label="Who can">
        <div className="screen-column">
          <GapList projectId={projectId} of={result} />
          {unknown && !isOnlyIncomplete(result) && (
            <Callout kind="warning" title="Incomplete: someone who is not listed may still be able to">
              {undecided.length > 0 && `Undecided: ${inWords(undecided)}. `}
              {unknown.advice}
            </Callout>
          )}
          <Warnings warnings={warnings} />
          <ErrorNotice error={start.error} />
          {ways.length > 0 && (
            <Card
              title={plural(matches.length, terms.noun)}
              actions={<SearchBox label="Search" value={search} onChange={setSearch} />}
              flush
            >
              <table className="table who-table" aria-label="Who can">
                <TableHead columns={COLUMNS} />
                <tbody>
                  {matches.slice(offset, offset + PAGE).map((way) => (
                    <tr key={way.actor}>
                      <td>
                        <code>{way.actor}</code> {way.isPrivileged && <Badge>privileged</Badge>}
                        {way.exposure && way.exposure !== terms.noun && <Badge tone="unknown">{way.exposure}</Badge>}
                      </td>
                      <td>{effortText(way)}</td>
                      <td className="muted">
                        <code>{way.route.join(' → ')}</code>
                      </td>
                      <td className="row-controls">
                        <div>
                          <IconButton
                            label={`Show the route of ${way.actor}`}
                            icon={Route}
                            onPress={() =>
                              start.mutate({
                                revisionId,
                                question: { from: way.actor, ...way.aim, ...conditions },
                                options,
                              })
                            }
                          />
                        </div>
                      </td>
                    </tr>
                  ))}
                </tbody>
              </table>
              <Pager offset={offset} size={PAGE} total={matches.length} onChange={setOffset} />
            </Card>
          )}
          <ListSection title="Assumptions" items={assumptions} />
        </div>
      </Scroller>
    </>
  )
}
