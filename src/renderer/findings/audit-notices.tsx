import './audit-notices.css'
import { RotateCw } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { StoredAudit } from '../../shared/api/audit'
import type { Gap } from '../../shared/api/gaps'
import { DEFAULT_OPTIONS } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { settingHint } from '../../shared/families/audit-settings'
import { plural } from '../../shared/reports/words'
import { Button } from '../ui/button'
import { Callout, ErrorNotice } from '../ui/feedback'
import { Bullets } from '../ui/layout'
import { SettingsButton } from './audit-settings'
import { useAuditJob } from './use-audit-job'

/** Those that a setting would settle come first, each with the way to it. The others are folded, to leave room for the findings. */
export function AuditWarnings({
  revision,
  warnings,
  gaps = [],
}: {
  revision: Revision
  warnings: readonly string[]
  /** They are listed elsewhere, and here only where a setting would settle them. */
  gaps?: readonly Gap[]
}): ReactElement {
  const distinct = [...new Set(warnings)]
  const hints = [...distinct, ...gaps.map(({ what }) => what)].flatMap((text) => settingHint(text, revision.kind) ?? [])
  const others = distinct.filter((warning) => !settingHint(warning, revision.kind))
  return (
    <>
      {hints.map(({ text, proposed }) => (
        <Callout key={text} kind="warning">
          <div className="row audit-notice">
            <p className="grow">{text}</p>
            <SettingsButton revision={revision} proposed={proposed} label="Set it…" />
          </div>
        </Callout>
      ))}
      {others.length > 0 && (
        <Callout kind="warning">
          {others.length > 1 ? (
            <details className="audit-warnings">
              <summary>
                <b>{plural(others.length, 'warning')}</b> <span>{others[0]}</span>
              </summary>
              <Bullets items={others} />
            </details>
          ) : (
            others[0]
          )}
        </Callout>
      )}
    </>
  )
}

function Running({ revisionId }: { revisionId: number }): ReactElement {
  const { query, progress } = useAuditJob(revisionId, DEFAULT_OPTIONS)
  return query.error ? <ErrorNotice error={query.error} /> : <span role="status">{progress?.phase || 'Auditing'}…</span>
}

export function PassedOver({
  revision: { id, number },
}: {
  revision: NonNullable<StoredAudit['passedOver']>
}): ReactElement {
  const [isAsked, setAsked] = useState(false)
  return (
    <Callout kind="note">
      <div className="row audit-notice">
        <p className="grow">Revision {number} was audited with other settings, so this audit is not set against it.</p>
        {isAsked ? (
          <Running revisionId={id} />
        ) : (
          <Button icon={RotateCw} onPress={() => setAsked(true)}>
            Audit revision {number} again
          </Button>
        )}
      </div>
    </Callout>
  )
}
