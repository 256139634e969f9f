import type { Unknown } from '../../../shared/api/result'
import type { Budget } from './budget'

const ADVICE: Record<Exclude<Unknown['reason'], 'cancelled' | 'incomplete'>, string> = {
  time: 'Allow more time, or ask a narrower question.',
  memory: 'Allow more memory, or ask a narrower question.',
  inconclusive:
    'fDepSearch can only find leaks, and has run out of paths to try. The auto strategy can also prove safety.',
}

const MENDING = 'If those states cannot arise, state an `invariant` that says why: once proved, it is used.'

/** `obstacle` says which step keeps the likeliest invariant from being proved. */
export function unknownFor(reason: keyof typeof ADVICE, budget: Budget, obstacle?: string): Unknown {
  const { coverage } = budget
  return {
    reason,
    covered: coverage.length > 0 ? coverage : ['Nothing yet: the model was still being prepared.'],
    advice: obstacle ? `${ADVICE[reason]} ${obstacle} ${MENDING}` : ADVICE[reason],
  }
}
