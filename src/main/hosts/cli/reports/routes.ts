import type { RouteStep, Routes } from '../../../../shared/api/route-graph'
import { TAKES } from '../../../../shared/reports/steps'
import { inWords } from '../../../../shared/reports/words'
import type { Line } from '../terminal'
import { section } from './parts'

const MOST_LINES = 60

function stepLine({ needs, gives, label, extra, witnessSteps, isChoke, takes, refusal, isBypass }: RouteStep): Line {
  const marks = [
    !label.includes('→') && label,
    witnessSteps.length > 0 && `step ${witnessSteps.map((at) => at + 1).join(', ')}`,
    takes && takes !== 'nothing' && `takes ${TAKES[takes]}`,
    isBypass && 'an attacker gets round this way',
    isChoke && 'choke point',
    extra > 0 && `+${extra}`,
  ].filter(Boolean)
  const arrow = label.includes('→') ? label : `${needs.join(' + ') || '(start)'} → ${gives.join(' + ')}`
  return [
    arrow,
    { text: marks.length > 0 ? `  (${marks.join('; ')})` : '', style: 'dim' },
    refusal ? `  Refused: ${refusal}` : '',
  ]
}

export function routesSection({ verdict, summary, steps, reached }: Routes): Line[] {
  return section(verdict === 'safe' ? 'What stands in the way' : 'Routes', [
    summary,
    ...(reached?.length ? [`Reached: ${inWords(reached)}.`] : []),
    ...steps
      .toSorted((a, b) => a.extra - b.extra)
      .slice(0, MOST_LINES)
      .map(stepLine),
    ...(steps.length > MOST_LINES ? [`and ${steps.length - MOST_LINES} more (--json has them all)`] : []),
  ])
}
