import { keepPreviousData } from '@tanstack/react-query'
import { ChevronLeft, ChevronRight, SearchX } from 'lucide-react'
import type { ReactElement } from 'react'
import type { RuleQuery, SelinuxRule } from '../../../../shared/families/selinux/queries'
import { formatCount, plural } from '../../../../shared/reports/words'
import { useFixed } from '../../../api/hooks'
import { IconButton } from '../../../ui/button'
import { Badge, EmptyState, Loaded } from '../../../ui/feedback'
import { Scroller } from '../../../ui/layout'
import { RuleText } from '../../../ui/rule-text'

const PAGE = 200
const NAME = /([\w.-]+)/

/** The names that were asked for stand out. */
function Rule({ rule: { text, enabled }, marked }: { rule: SelinuxRule; marked: ReadonlySet<unknown> }): ReactElement {
  const show = (part: string) =>
    // biome-ignore lint/suspicious/noArrayIndexKey: the pieces of a text never move
    part.split(NAME).map((piece, index) => (marked.has(piece) ? <mark key={index}>{piece}</mark> : piece))
  return (
    <li>
      <RuleText text={text} show={show} />
      {enabled !== undefined && (
        <Badge tone={enabled ? 'accent' : 'neutral'}>{enabled ? 'In force' : 'Switched off'}</Badge>
      )}
    </li>
  )
}

interface Props {
  revisionId: number
  query: RuleQuery
  onChange(query: RuleQuery): void
}

export function RuleList({ revisionId, query, onChange }: Props): ReactElement {
  const page = useFixed(
    'selinux.rules',
    { revisionId, query: { ...query, limit: PAGE } },
    { placeholderData: keepPreviousData },
  )
  const marked = new Set([query.source, query.target, query.boolean, ...(query.permissions ?? [])])
  // The page on show may still be that of the search before.
  const turn = (offset: number) => page.isPlaceholderData || onChange({ ...query, offset: Math.max(0, offset) })
  return (
    <div className="rule-results" aria-busy={page.isPlaceholderData}>
      <Loaded query={page} waiting="Searching…">
        {({ total, offset, rules }) => (
          <>
            <div className="rule-bar">
              <h2 className="grow" aria-live="polite">
                {plural(total, 'rule')}
              </h2>
              {(total > PAGE || offset > 0) && (
                <>
                  <span className="muted small">
                    {formatCount(offset + 1)}–{formatCount(offset + rules.length)}
                  </span>
                  <IconButton
                    label="Previous page"
                    icon={ChevronLeft}
                    isDisabled={offset === 0}
                    onPress={() => turn(offset - PAGE)}
                  />
                  <IconButton
                    label="Next page"
                    icon={ChevronRight}
                    isDisabled={offset + PAGE >= total}
                    onPress={() => turn(offset + PAGE)}
                  />
                </>
              )}
            </div>
            {total === 0 ? (
              <EmptyState icon={SearchX} title="No rule fits">
                {query.direct
                  ? 'A rule for an attribute may still apply: match through attributes.'
                  : 'Try another kind of rule, or fewer filters.'}
              </EmptyState>
            ) : (
              <Scroller key={`${offset} ${total}`} label="Rules that fit">
                <ul className="rule-list">
                  {rules.map((rule, index) => (
                    // biome-ignore lint/suspicious/noArrayIndexKey: a policy can hold the same rule twice
                    <Rule key={index} rule={rule} marked={marked} />
                  ))}
                </ul>
              </Scroller>
            )}
          </>
        )}
      </Loaded>
    </div>
  )
}
