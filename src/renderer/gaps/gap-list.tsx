import './gaps.css'
import { ShieldEllipsis, ShieldQuestionMark } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { type GapLists, isAssumed, type JudgedGap } from '../../shared/api/gaps'
import type { Run } from '../../shared/api/records'
import { concernText, gapChangeText } from '../../shared/reports/gap-words'
import { plural } from '../../shared/reports/words'
import { Button } from '../ui/button'
import { Capped } from '../ui/capped'
import { Badge, ErrorNotice } from '../ui/feedback'
import { Prose } from '../ui/prose'
import { useAssume, useAssumed } from './use-assume'

const FIRST_GAPS = 3
const CHANGES = { new: 'New', grown: 'Grown', changed: 'Changed' }

interface GroupProps {
  isOpen?: boolean
  title: string
  hint: string
  action?: ReactNode
  children: ReactNode
}

export function GapGroup({ isOpen, title, hint, action, children }: GroupProps): ReactElement {
  const Icon = isOpen ? ShieldQuestionMark : ShieldEllipsis
  return (
    <section className="gaps" aria-label={isOpen ? 'Open gaps' : 'Assumed gaps'}>
      <header data-tone={isOpen ? 'unknown' : 'accent'}>
        <Icon />
        <div className="grow">
          <h2>{title}</h2> <span>{hint}</span>
        </div>
        {action}
      </header>
      {children}
    </section>
  )
}

export function GapRow({
  id,
  badge,
  action,
  children,
}: {
  id: string
  badge?: ReactNode
  action: ReactNode
  children?: ReactNode
}): ReactElement {
  return (
    <li>
      <p className="gap-id">
        <code>{id}</code> {badge}
      </p>
      {action}
      {children && <div className="gap-text">{children}</div>}
    </li>
  )
}

function Rows({
  gaps,
  isOpen,
  actionFor,
}: {
  gaps: readonly JudgedGap[]
  isOpen?: boolean
  actionFor(gap: JudgedGap): ReactNode
}): ReactElement {
  return (
    <Capped items={gaps} first={gaps.length > FIRST_GAPS + 1 ? FIRST_GAPS : gaps.length}>
      {(shown) => (
        <ul>
          {shown.map((gap) => (
            <GapRow
              key={gap.id}
              id={gap.id}
              badge={gap.change && <Badge tone="unknown">{CHANGES[gap.change]}</Badge>}
              action={actionFor(gap)}
            >
              <p>
                <Prose
                  text={[gap.what, concernText(gap), gap.change !== 'new' && gapChangeText(gap)]
                    .filter(Boolean)
                    .join(' ')}
                />
              </p>
              {isOpen && (
                <p className="muted">
                  <Prose text={gap.remedy} />
                </p>
              )}
            </GapRow>
          ))}
        </ul>
      )}
    </Capped>
  )
}

interface Props {
  projectId: number
  /** A result, a list or an audit. */
  of: GapLists<JudgedGap>
  /** The run that they are of, which is asked again after a change. */
  run?: Run
}

/** The open gaps and the assumed ones, each with the button that makes it the other. Nothing where there are none. */
export function GapList({ projectId, of: { gaps, assumed }, run }: Props): ReactElement | null {
  const inProject = useAssumed(projectId)
  const change = useAssume(projectId, run?.id)
  if (!(gaps ?? assumed)) return null
  const button = (label: string, some: readonly JudgedGap[], isAssumed: boolean): ReactElement => (
    <Button
      aria-label={some.length === 1 ? `${label}: ${some[0]?.id}` : undefined}
      isDisabled={change.isPending || !inProject}
      onPress={() => change.mutate({ gapIds: some.map(({ id }) => id), isAssumed })}
    >
      {label}
    </Button>
  )
  // A stored answer stays as it was given, whatever has been decided since.
  const unsettled = gaps?.filter((gap) => !isAssumed(gap, inProject)) ?? []
  const stillHolds = (gap: JudgedGap): boolean =>
    !inProject || isAssumed(gap, [...inProject, ...(run?.question.assume ?? [])])
  return (
    <>
      <ErrorNotice error={change.error} />
      {gaps && (
        <GapGroup
          isOpen
          title={plural(gaps.length, 'open gap')}
          hint={`${gaps.length > 1 ? 'They were' : 'It was'} not followed, and could hide a route.`}
          action={unsettled.length > 1 && button('Assume all harmless', unsettled, true)}
        >
          <Rows
            gaps={gaps}
            isOpen
            actionFor={(gap) =>
              unsettled.includes(gap) ? (
                button('Assume harmless', [gap], true)
              ) : (
                <Badge tone="accent">Assumed since</Badge>
              )
            }
          />
        </GapGroup>
      )}
      {assumed && (
        <GapGroup title={`${plural(assumed.length, 'gap')} assumed harmless`} hint="This answer rests on that.">
          <Rows
            gaps={assumed}
            actionFor={(gap) => (stillHolds(gap) ? button('Withdraw', [gap], false) : <Badge>Not assumed now</Badge>)}
          />
        </GapGroup>
      )}
    </>
  )
}
