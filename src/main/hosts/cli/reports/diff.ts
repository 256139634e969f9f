import type { AnswerPair, Comparison, RuleChange } from '../../../../shared/api/comparison'
import {
  comparisonHeadline,
  exposureLines,
  findingLines,
  gainLines,
} from '../../../../shared/reports/comparison-headline'
import { stepTitle } from '../../../../shared/reports/steps'
import { formatCount } from '../../../../shared/reports/words'
import type { Line } from '../terminal'
import { bullets, caveats, headlineOf, section, unknownSections, wrapped } from './parts'

const MOST_LINES = 40

export function diffReport(comparison: Comparison, maxRules: number): Line[] {
  const { gained, lost, undecided, answers, transitions, changes } = comparison
  const explaining = changes?.listed.filter(({ explains }) => explains) ?? []
  const others = changes?.listed.filter(({ explains }) => !explains) ?? []
  const otherCount = changes ? changes.added + changes.removed - explaining.length : 0
  const edges = (sign: string, some: readonly { from: string; to: string }[] = []) =>
    some.map(({ from, to }) => `${sign} ${from} → ${to}`)
  const listed = (title: string, names: readonly string[]) =>
    section(`${title} (${formatCount(names.length)})`, wrapped(names))
  const ruleHint = 'see --max-rules'
  return [
    headlineOf(comparisonHeadline(comparison)),
    ...section('Changes that explain it', atMost(explaining.map(changeLine), Math.max(MOST_LINES, maxRules), ruleHint)),
    ...section('Findings', atMost(findingLines(comparison), MOST_LINES / 2)),
    ...section('Exposures', atMost(exposureLines(comparison), MOST_LINES / 4)),
    ...listed('Gained', gained),
    ...section('Permissions gained', atMost(gainLines(comparison), MOST_LINES / 2, '--json has more')),
    ...listed('Lost', lost),
    ...listed('No longer asked', comparison.unasked ?? []),
    ...listed('Not known', undecided),
    ...answers.flatMap(answerSection),
    ...section('Transitions gained', atMost(edges('+', transitions?.gained), MOST_LINES / 4)),
    ...section('Transitions lost', atMost(edges('-', transitions?.lost), MOST_LINES / 4)),
    ...section(explaining.length > 0 ? 'Other changes' : 'Changes', [
      ...(changes && changes.added + changes.removed === 0 ? ['No rule differs.'] : []),
      ...atMost(others.map(changeLine), maxRules, ruleHint, otherCount),
    ]),
    ...unknownSections(comparison),
    ...section('Notes', bullets(comparison.notes)),
    ...caveats(comparison),
  ]
}

function atMost(lines: readonly Line[], most: number, hint = '--json has them all', total = lines.length): Line[] {
  const shown = lines.slice(0, most)
  return total > shown.length
    ? [...shown, [{ text: `and ${formatCount(total - shown.length)} more (${hint})`, style: 'dim' }]]
    : shown
}

function changeLine({ op, text, place }: RuleChange): Line {
  return [op === 'added' ? '+ ' : '- ', text, ...(place ? [{ text: `  (${place})`, style: 'dim' as const }] : [])]
}

/** The witnesses as a unified diff. */
function answerSection({ name, older, newer, steps }: AnswerPair): Line[] {
  const line = (sign: string, side: AnswerPair['older'], at: number | undefined): string[] => {
    const step = at === undefined ? undefined : side?.witness?.[at]
    return step ? [`${sign} ${(at as number) + 1}. ${stepTitle(step)}`] : []
  }
  const lines = steps.every(({ isSame }) => isSame)
    ? [steps.length > 0 ? 'The witness is the same.' : ((newer ?? older)?.summary ?? '')]
    : steps.flatMap((row) =>
        row.isSame ? line(' ', newer, row.newer) : [...line('-', older, row.older), ...line('+', newer, row.newer)],
      )
  return section(`${name}: ${older?.verdict ?? 'absent'} → ${newer?.verdict ?? 'absent'}`, atMost(lines, MOST_LINES))
}
