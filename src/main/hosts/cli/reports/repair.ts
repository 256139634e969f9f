import type { FindingFix, FindingRepair } from '../../../../shared/api/audit'
import { onOff } from '../../../../shared/api/on-off'
import type { CheckResult } from '../../../../shared/api/question'
import { type Cut, cutAction, type Fix, type Repair, type Switch } from '../../../../shared/api/repair'
import { effectTexts, lostText } from '../../../../shared/audit/fix-words'
import type { PolicyKind } from '../../../../shared/families/family'
import { besidesGaps, leftText, withAssumed } from '../../../../shared/reports/gap-words'
import { stepTitle } from '../../../../shared/reports/steps'
import { shellWord } from '../../../../shared/reports/words'
import type { Line, Style } from '../terminal'
import { caveats, counted, headline, section, unknownSections } from './parts'

const MOST_STEPS = 12
const MOST_POINTS = 30

export function repairReport(repair: Repair, result: CheckResult | undefined): Line[] {
  const { verdict, fixes, chokePoints, undecided, witnesses } = repair
  const [word, style] =
    verdict === 'safe'
      ? (['SAFE', repair.assumed ? 'cyan' : 'green'] as const)
      : fixes.length > 0
        ? (['FIX FOUND', fixStyle(repair)] as const)
        : verdict === 'unsafe' && !repair.unknown
          ? (['NO FIX', 'red'] as const)
          : (['UNKNOWN', 'yellow'] as const)
  const hasNoPoint = verdict === 'unsafe' && chokePoints.length + undecided.length === 0
  return [
    headline(word, style, verdict === 'unsafe' ? `${result?.summary} ${repair.summary}` : repair.summary),
    ...fixes.flatMap(fixSection),
    ...section(
      'Choke points (every path passes each)',
      hasNoPoint ? ['None: no single cut closes every path.'] : pointLines(chokePoints),
    ),
    ...section('Not known to be choke points or not', pointLines(undecided)),
    ...witnesses.flatMap((witness, at) =>
      section(
        `Witness ${at + 1} (${counted(witness.length, 'step')})`,
        shortened(
          witness.map((step, index) => `${index + 1}. ${stepTitle(step)}`),
          MOST_STEPS,
        ),
      ),
    ),
    ...doubtSections(repair),
    ...caveats({
      warnings: besidesGaps(result?.warnings ?? [], repair.gaps),
      assumptions: withAssumed(result?.assumptions ?? [], repair.assumed),
    }),
    '',
    [{ text: counted(repair.runs, 'run'), style: 'dim' }],
  ]
}

function fixStyle({ fixes }: Repair): Style {
  return fixes.some(({ unknown }) => !unknown) ? 'green' : 'yellow'
}

/** What the search left open, or else what the first fix does. */
function doubtSections({ unknown, gaps, fixes }: Repair): Line[] {
  return unknownSections({ gaps, unknown: unknown ?? (fixes[0]?.unknown && { ...fixes[0].unknown, covered: [] }) })
}

function shortened(lines: readonly string[], most: number): string[] {
  return lines.length > most
    ? [...lines.slice(0, most), `and ${lines.length - most} more (--json has them all)`]
    : [...lines]
}

function pointLines(points: readonly Switch[]): string[] {
  return shortened(
    points.map(
      ({ kind, name, value }) => `${kind.padEnd(8)} ${name}${kind === 'boolean' ? `=${value ? 'off' : 'on'}` : ''}`,
    ),
    MOST_POINTS,
  )
}

export function findingRepairReport(repair: FindingRepair, kind: PolicyKind): Line[] {
  const { finding, fixes, partial, targets, summary, unknown } = repair
  const judged = (title: string, fix: FindingFix): Line[] =>
    section(`${title} (${counted(fix.cuts.length, 'cut')})`, fixLines(fix, effectTexts(fix, finding, targets, kind)))
  return [
    fixes.length > 0
      ? headline('FIX FOUND', fixStyle(repair), summary)
      : unknown
        ? headline('UNKNOWN', 'yellow', summary)
        : headline('NO FIX', 'red', summary),
    `  ${finding.title}`,
    ...fixes.flatMap((fix, at) => judged(`Fix ${at + 1}`, fix)),
    ...partial.flatMap((fix) => judged('A milder change, which removes the cause only', fix)),
    ...doubtSections(repair),
  ]
}

function fixSection(fix: Fix, at: number): Line[] {
  const confirmed = fix.assumed ? 'safe if the assumed gaps are harmless' : 'confirmed safe'
  const status = fix.unknown ? 'not known to be safe' : fix.bypass ? 'safe as asked, but can be got round' : confirmed
  return section(`Fix ${at + 1} (${counted(fix.cuts.length, 'cut')}, ${status})`, fixLines(fix))
}

function fixLines(fix: Fix, effects: readonly string[] = []): Line[] {
  const { cuts, loss, lostPermissions, bypass } = fix
  return [
    ...cuts.flatMap((cut): Line[] => [
      `${cutAction(cut)}: ${cut.name}${cut.isNew ? '  (new)' : ''}`,
      ...(cut.breadth ? [['  ', { text: cut.breadth, style: 'yellow' as const }]] : []),
    ]),
    ...effects,
    ...(lostPermissions ? [lostText(lostPermissions)] : []),
    ...(loss ? [loss] : []),
    ...[bypass, leftText(fix)].flatMap((text): Line[] => (text ? [[{ text, style: 'yellow' }]] : [])),
    [{ text: `Try it: ${cuts.map(flagFor).join(' ')}`, style: 'dim' }],
  ]
}

function flagFor({ kind, name, value }: Cut): string {
  if (kind === 'boolean') return `--bool ${shellWord(`${name}=${onOff(value)}`)}`
  return `${kind === 'rule' || kind === 'fact' ? '--cut-rule' : '--exclude'} ${shellWord(name)}`
}
