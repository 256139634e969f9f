import { Play } from 'lucide-react'
import type { ReactElement } from 'react'
import type { CheckResult } from '../../../shared/api/question'
import type { Run } from '../../../shared/api/records'
import { type SortedNotes, sortNotes, splitAtConstraints } from '../../../shared/families/selinux/notes'
import { useStartRun } from '../../api/use-start-run'
import { Reasons } from '../../result/witness/step-view'
import { Button } from '../../ui/button'
import { ErrorNotice } from '../../ui/feedback'
import type { ResultNotes } from '../view'

function Blocks({ blocks }: Pick<SortedNotes, 'blocks'>): ReactElement | null {
  if (blocks.length === 0) return null
  return (
    <section className="stack-tight">
      <h2>What blocks the way</h2>
      <ul className="bullets">
        {blocks.map((note) => (
          <li key={note}>
            {splitAtConstraints(note).map((piece, at) =>
              at % 2 === 0 ? (
                piece
              ) : (
                // biome-ignore lint/suspicious/noArrayIndexKey: the pieces of a note never move
                <code key={at} className="constraint">
                  {piece}
                </code>
              ),
            )}
          </li>
        ))}
      </ul>
    </section>
  )
}

/** For a safe SELinux question: how near it comes to not being so. */
function NearMisses({ run, notes: { blocks, openings } }: { run: Run; notes: SortedNotes }): ReactElement {
  const { revisionId, options } = run
  const start = useStartRun()
  return (
    <>
      <Blocks blocks={blocks} />
      {openings.length > 0 && (
        <section className="stack-tight">
          <h2>Booleans that would open a path</h2>
          {openings.map(({ note, question }) => (
            <div key={note} className="opening">
              <p className="grow">{note}</p>
              <Button
                icon={Play}
                isDisabled={start.isPending}
                onPress={() => start.mutate({ revisionId, question, options })}
              >
                Run with these
              </Button>
            </div>
          ))}
          <ErrorNotice error={start.error} />
        </section>
      )}
    </>
  )
}

/** The end of a witness for a permission, which is no step of its own. */
function Holding({ notes: { holding } }: { notes: SortedNotes }): ReactElement | null {
  if (!holding) return null
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls where there are many rules
    <section className="holding" aria-label="The permission" tabIndex={0}>
      <p className="step-title">{holding.claim}</p>
      <Reasons because={holding.rules} />
    </section>
  )
}

export function notesOf(run: Run, result: CheckResult): ResultNotes {
  const notes = sortNotes(result.notes ?? [], run.question)
  return { nearMisses: <NearMisses run={run} notes={notes} />, ending: <Holding notes={notes} />, others: notes.others }
}
