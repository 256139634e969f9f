import { Check, CircleDashed, LoaderCircle, ShieldQuestionMark, TriangleAlert } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Standing } from '../../shared/api/saved-question'
import { formatCount } from '../../shared/reports/words'
import { Badge } from '../ui/feedback'

const PARTS = [
  { count: 'broken', words: 'not as expected', tone: 'unsafe', icon: TriangleAlert },
  { count: 'undecided', words: 'undecided', tone: 'unknown', icon: ShieldQuestionMark },
  { count: 'met', words: 'as expected', tone: 'safe', icon: Check },
  { count: 'active', words: 'under way', tone: 'accent', icon: LoaderCircle },
  { count: 'unasked', words: 'not run', tone: 'neutral', icon: CircleDashed },
] as const

export function savedCount(standing: Standing): number {
  return PARTS.reduce((sum, { count }) => sum + standing[count], 0)
}

/** How the saved questions stand on the latest revision, worst first. */
export function StandingBadges({ standing }: { standing: Standing }): ReactElement {
  return (
    <>
      {PARTS.filter(({ count }) => standing[count] > 0).map(({ count, words, tone, icon: Icon }) => (
        <Badge key={count} tone={tone}>
          <Icon />
          {formatCount(standing[count])} {words}
        </Badge>
      ))}
    </>
  )
}
