import type { ReactElement } from 'react'
import { DialogTrigger } from 'react-aria-components'
import type { Audit } from '../../shared/api/audit'
import type { Revision } from '../../shared/api/records'
import { familyOf } from '../../shared/families'
import { reachField } from '../../shared/families/together'
import { formatCount } from '../../shared/reports/words'
import { showWho } from '../reach/who/asking'
import { ListSection } from '../result/explanations'
import { Button } from '../ui/button'
import { Capped } from '../ui/capped'
import { Dialog, DialogActions } from '../ui/dialog'
import { Card } from '../ui/layout'

const FIRST_TARGETS = 16

/** What was looked at, and what was not, so that few findings are not taken for more than they are. */
export function ScopeCard({ revision, audit }: { revision: Revision; audit: Audit }): ReactElement {
  const { targets, missing, privileged, assumptions } = audit
  const { actors } = familyOf(revision.kind)
  const answerTo = ({ exposed, isDecided }: Audit['targets'][number]): string => {
    if (!isDecided) return exposed > 0 ? `${formatCount(exposed)} or more` : 'unknown'
    if (!actors) return exposed > 0 ? 'yes' : 'no'
    return exposed > 0 ? formatCount(exposed) : 'none'
  }
  return (
    <Card title={actors ? `How many ${actors.noun}s can…` : 'Can the rules…'}>
      <Capped items={targets.toSorted((a, b) => Number(b.exposed > 0) - Number(a.exposed > 0))} first={FIRST_TARGETS}>
        {(shown) => (
          <dl className="audit-targets">
            {shown.map((target) => (
              <div key={target.id}>
                <dt>{target.phrase}</dt>
                <dd data-clear={(target.isDecided && target.exposed === 0) || undefined}>{answerTo(target)}</dd>
              </div>
            ))}
          </dl>
        )}
      </Capped>
      {missing.length > 0 && (
        <p className="muted small">Not found in this policy, and so not asked: who can {missing.join('; ')}.</p>
      )}
      <div className="row scope-actions">
        {actors && (
          <Button onPress={() => showWho(revision.projectId)}>
            {reachField(revision.kind) === 'leak' ? 'See who can' : 'Mark more targets'}
          </Button>
        )}
        {assumptions.length > 0 && (
          <DialogTrigger>
            <Button>Assumptions</Button>
            <Dialog title="What this audit takes for granted" isWide>
              <ListSection title="Assumptions" items={assumptions} />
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
