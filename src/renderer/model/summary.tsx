import type { ReactElement } from 'react'
import { gapLists } from '../../shared/api/gaps'
import type { PolicyInfo } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { formatCount } from '../../shared/reports/words'
import { GapList } from '../gaps/gap-list'
import { useAssumed } from '../gaps/use-assume'
import { Callout } from '../ui/feedback'
import { formatKey, formatSize, kindName } from '../ui/format'
import { Bullets, Card, Facts } from '../ui/layout'

/** A longer value gets the card's whole width: the column beside its name would break its words. */
const LONG_TEXT = 18

export function Summary({ info, revision }: { info: PolicyInfo; revision: Revision }): ReactElement {
  const { kind, name, version, counts, properties = {}, leaks = [], warnings = [], assumptions = [] } = info
  const assume = useAssumed(revision.projectId)
  return (
    <div className="summary">
      <GapList projectId={revision.projectId} of={gapLists(info.gaps ?? [], assume)} />
      {warnings.length > 0 && (
        <Callout kind="warning">
          <Bullets items={warnings} />
        </Callout>
      )}
      {assumptions.length > 0 && (
        <Callout kind="note" title="How the files were read">
          <Bullets items={assumptions} />
        </Callout>
      )}
      <dl className="counts">
        {Object.entries(counts).map(([key, count]) => (
          <div key={key} className="card">
            <dt className="muted small">{key === 'allow' ? 'Allow rules' : formatKey(key)}</dt>
            <dd>{formatCount(count)}</dd>
          </div>
        ))}
      </dl>
      {leaks.length > 0 && (
        <Card title="Leaks">
          {leaks.map((leak) => (
            <div key={leak.name}>
              <h3>{leak.name}</h3>
              <code className="muted">{leak.formula}</code>
            </div>
          ))}
        </Card>
      )}
      {Object.keys(properties).length > 0 && (
        <Card title={[kindName(kind), name, version && `version ${version}`].filter(Boolean).join(' · ')}>
          <Facts facts={Object.entries(properties).filter(([, text]) => text.length <= LONG_TEXT)} />
          {Object.entries(properties)
            .filter(([, text]) => text.length > LONG_TEXT)
            .map(([key, text]) => (
              <div key={key}>
                <p className="muted">{key}</p>
                <p>{text}</p>
              </div>
            ))}
        </Card>
      )}
      <Card title="Files">
        <div className="file-sizes">
          <Facts facts={revision.files.map((file) => [file.name, formatSize(file.size)])} />
        </div>
      </Card>
    </div>
  )
}
