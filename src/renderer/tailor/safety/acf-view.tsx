import type { ReactElement } from 'react'
import { plural } from '../../../shared/reports/words'
import type { Outline } from '../../../shared/tailoring/outline'
import type { AcfClause } from '../../../shared/tailoring/tailoring'
import { Code } from '../../model/editor/code'
import { Badge, Callout } from '../../ui/feedback'
import { Prose } from '../../ui/prose'
import { Intro } from '../intro'

function Clause({
  clause,
  variables,
  isMarked,
}: {
  clause: AcfClause
  variables: string[]
  isMarked: boolean
}): ReactElement {
  const { text, meaning, dynamic, reads, rules } = clause
  return (
    <li className="acf-clause" data-marked={isMarked || undefined}>
      <Code text={text} isFormula variables={variables} />
      {meaning && <code className="muted acf-meaning">that is, {meaning}</code>}
      <div className="chips">
        {dynamic ? <Badge tone="unknown">dynamic: {reads.join(', ')}</Badge> : <Badge>static</Badge>}
        {rules.length > 0 && <Badge tone="accent">access rule: {rules.join(', ')}</Badge>}
      </div>
    </li>
  )
}

/** `marked` is the component or field whose clauses stand out. */
export function AcfView({
  outline: { tailoring, acfSize },
  marked,
}: {
  outline: Outline
  marked?: string
}): ReactElement {
  const { conditions, clauses } = tailoring.acf
  const absence = tailoring.warnings.find(({ kind }) => kind === 'no-access-rule')
  return (
    <>
      <Intro title="What decides access?">
        The conditions of the commands that consult an access rule make up the access control function (ACF). A dynamic
        clause can come out differently after some steps.
      </Intro>
      {absence && (
        <Callout kind="note">
          <Prose text={absence.message} />
        </Callout>
      )}
      {conditions.map(({ signature, parameters, clauses: own }) => (
        <section key={signature} className="card">
          <h3 className="acf-command">
            <code>{signature}</code> <span className="muted">is allowed when</span>
          </h3>
          <ul>
            {own.map((index) => {
              const clause = clauses[index] as AcfClause
              return (
                <Clause
                  key={index}
                  clause={clause}
                  variables={parameters}
                  isMarked={clause.reads.some((read) => read === marked)}
                />
              )
            })}
          </ul>
        </section>
      ))}
      {acfSize > conditions.length && (
        <p className="muted">And {plural(acfSize - conditions.length, 'more command')}.</p>
      )}
    </>
  )
}
