import type { ReactElement } from 'react'
import { DialogTrigger } from 'react-aria-components'
import type { Audit } from '../../shared/api/audit'
import type { Revision } from '../../shared/api/records'
import { hasGapFor } from '../../shared/audit/gaps'
import { wholeTargets } from '../../shared/audit/parts'
import { settingHint } from '../../shared/families/audit-settings'
import { isOfUnreadFiles } from '../../shared/families/reading-notes'
import { actorTerms, reachField } from '../../shared/families/together'
import { formatCount, inWords, plural } from '../../shared/reports/words'
import { showWho } from '../reach/who/asking'
import { ListSection } from '../result/explanations'
import { Button } from '../ui/button'
import { Capped } from '../ui/capped'
import { Dialog, DialogActions } from '../ui/dialog'
import { Card } from '../ui/layout'

const FIRST_TARGETS = 16

/** What was looked at, and what was not, so that few findings are not taken for more than they are. */
export function ScopeCard({ revision, audit }: { revision: Revision; audit: Audit }): ReactElement {
  const { missing, privileged, assumptions } = audit
  const { noun } = actorTerms(revision.kind)
  const isOfLeaks = reachField(revision.kind) === 'leak'
  const isClear = ({ id, exposed, isDecided }: Audit['targets'][number]): boolean =>
    isDecided && exposed === 0 && !hasGapFor({ gaps: audit.assumed }, id)
  const answerTo = ({ id, exposed, isDecided }: Audit['targets'][number]): string => {
    if (exposed === 0) return !isDecided ? 'unknown' : isOfLeaks ? 'no' : 'none'
    const count = `${formatCount(exposed)}${isDecided ? '' : ' or more'}`
    if (!isOfLeaks) return count
    return audit.findings.some(({ target, sources }) => target === id && sources.length > 0) ? `for ${count}` : 'yes'
  }
  return (
    <Card title={isOfLeaks ? 'Can the rules…' : `How many ${noun}s can…`}>
      <Capped
        items={wholeTargets(audit).toSorted((a, b) => Number(b.exposed > 0) - Number(a.exposed > 0))}
        first={FIRST_TARGETS}
      >
        {(shown) => (
          <dl className="audit-targets">
            {shown.map((target) => (
              <div key={target.id}>
                <dt>{target.phrase}</dt>
                <dd data-clear={isClear(target) || undefined}>{answerTo(target)}</dd>
              </div>
            ))}
          </dl>
        )}
      </Capped>
      {missing.length > 0 && (
        <p className="muted small">Not found in this policy, and so not asked: who can {inWords(missing)}.</p>
      )}
      {assumptions.some(isOfUnreadFiles) && (
        <p className="muted small">Some files were not read. The assumptions name them.</p>
      )}
      <div className="row scope-actions">
        <Button onPress={() => showWho(revision.projectId)}>{isOfLeaks ? 'See who can' : 'Mark more targets'}</Button>
        {assumptions.length > 0 && (
          <DialogTrigger>
            <Button>{plural(assumptions.length, 'assumption')}</Button>
            <Dialog title="What this audit takes for granted" isWide>
              <ListSection
                title="Assumptions"
                items={assumptions.map((each) => settingHint(each, revision.kind)?.text ?? each)}
              />
              <ListSection title="Not found in this policy, and so not asked: who can" items={missing} />
              <ListSection
                title="Privileged by design, and so not audited"
                items={privileged.length > 0 ? [privileged.join(', ')] : []}
              />
              <DialogActions>
                <Button slot="close">Close</Button>
              </DialogActions>
            </Dialog>
          </DialogTrigger>
        )}
      </div>
    </Card>
  )
}
