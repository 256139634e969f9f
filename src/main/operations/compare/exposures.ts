// Two policies compared on their tables of exposures, as an audit is with its baseline.

import { ANYONE, type Audit, type ExposureChange, type JudgedAudit } from '../../../shared/api/audit'
import type { AnswerPair } from '../../../shared/api/comparison'
import type { Question } from '../../../shared/api/question'
import { aimField, byEffort, joinAims } from '../../../shared/api/who'
import { changeText, findingChangesIn, phraseOf } from '../../../shared/audit/change-words'
import type { Pair } from '../../../shared/audit/exposures'
import { hidingGaps } from '../../../shared/audit/gaps'
import { isWorse, judgeAudit } from '../../../shared/audit/judge'
import { inWords, plural } from '../../../shared/reports/words'
import { groupBy } from '../../families/collections'
import { type AuditRequest, stagesOf } from '../audit/audit'
import type { Stage } from '../audit/of-actors'
import { applySettings, type UnderSettings } from '../audit-settings'
import type { SharedBudget } from '../shared-budget'
import { actorsOf } from '../who/actors'
import { answerIfItFits, effortIn, pairOf } from './answers'
import { type Outline, onBoth, type Sides } from './side'

const MOST_WITNESSES = 4
const MOST_SENTENCES = 3
const SHARE_OF_ONE_WITNESS = 0.2

export type ExposureRequest = AuditRequest & UnderSettings

interface Compared {
  readonly audits: Sides<Audit>
  readonly judged: JudgedAudit
  /** Whoever comes to get everything, or ceases to, is named for that alone, and the privileged only where nobody else is. */
  readonly telling: readonly ExposureChange[]
}

function compared(sides: Sides, request: ExposureRequest, budget: SharedBudget): Compared {
  const audits = onBoth(sides, ({ name, policy }, isLast): Audit => {
    budget.phase = `Finding who can get what in ${name}`
    const stages = [...stagesOf(policy, applySettings(policy, request), budget.part(isLast ? 0.85 : 0.45))]
    return { ...(stages.at(-1) as () => Stage)(), milliseconds: 0 }
  })
  const judged = judgeAudit(audits.newer, [], audits.older)
  const targets = [...audits.newer.targets, ...audits.older.targets]
  const isEverything = ({ target }: ExposureChange): boolean => !!targets.find(({ id }) => id === target)?.isEverything
  // What the older side left undecided may have been there all along.
  const isSure = (each: ExposureChange): boolean =>
    each.change !== 'new' ||
    !audits.older.undecided.some(
      ({ target, sources }) => target === each.target && (sources.length === 0 || sources.includes(each.source)),
    )
  const changes = judged.changes?.filter(isSure) ?? []
  const privileged = new Set(audits.older.privileged.filter((name) => audits.newer.privileged.includes(name)))
  const ordinary = changes.filter(({ source }) => !privileged.has(source))
  const ofOrdinary = new Set(ordinary.map(({ change }) => change))
  const named = [
    ...ordinary,
    ...changes.filter(({ source, change }) => privileged.has(source) && !ofOrdinary.has(change)),
  ]
  const telling = [...groupBy(named, ({ source, change }) => `${change} ${source}`).values()].flatMap(
    (own) => own.find(isEverything) ?? own,
  )
  const findings = judged.findings.filter(({ worsened }) => worsened?.some(isSure))
  return { audits, judged: { ...judged, findings, changes, targets }, telling }
}

function sentencesOn({ judged: { targets }, telling }: Compared): string[] {
  const grouped = (change: ExposureChange['change'], can: string): string[] =>
    [
      ...groupBy(
        telling.filter((each) => each.change === change),
        ({ target }) => target,
      ),
    ].map(([target, own]) =>
      own.length === 1 && change !== 'new'
        ? changeText(own[0] as ExposureChange, targets)
        : `${inWords(own.map(({ source }) => (source === ANYONE ? 'Someone' : source)))} ${can} ${phraseOf(target, targets)}.`,
    )
  const all = [
    ...grouped('new', 'can now'),
    ...grouped('easier', 'can more easily'),
    ...grouped('gone', 'can no longer'),
    ...grouped('harder', 'can less easily'),
  ]
  const rest = all.length - MOST_SENTENCES
  return rest > 1 ? [...all.slice(0, MOST_SENTENCES), `Exposures to ${plural(rest, 'more target')} have changed.`] : all
}

function exposureParts({ audits, judged }: Compared): Pick<Outline, 'exposures' | 'targets' | 'findings' | 'unknown'> {
  const unknown = (audits.newer.undecided[0] ?? audits.older.undecided[0])?.unknown
  const named = new Set(judged.changes?.map(({ target }) => target))
  const targets = new Map(judged.targets.toReversed().map((each) => [each.id, each]))
  return {
    exposures: judged.changes,
    targets: [...targets.values()].filter(({ id }) => named.has(id)),
    findings: findingChangesIn(judged),
    ...(unknown && { unknown }),
  }
}

const UNFINISHED = 'Not every search was finished, so more may have changed.'

/** Adds them to what has been compared in another way. */
export function withExposures(sides: Sides, request: ExposureRequest, budget: SharedBudget, outline: Outline): Outline {
  const both = compared(sides, request, budget)
  const parts = exposureParts(both)
  const told = new Set([...outline.gained, ...outline.lost])
  const sentences = sentencesOn({ ...both, telling: both.telling.filter(({ target }) => !told.has(target)) })
  const leads = outline.gained.length === 0 && both.telling.some(isWorse)
  const doubt = parts.unknown && !outline.unknown ? [UNFINISHED] : []
  return {
    ...parts,
    ...outline,
    met: [...outline.met, both.audits],
    summary: [...(leads ? [...sentences, outline.summary] : [outline.summary, ...sentences]), ...doubt].join(' '),
  }
}

/** For policies that have nothing else to be compared on. */
export function compareExposures(sides: Sides, request: ExposureRequest, budget: SharedBudget): Outline {
  const both = compared(sides, request, budget)
  const { audits, telling } = both
  const parts = exposureParts(both)
  const those = (...kinds: ExposureChange['change'][]): ExposureChange[] =>
    telling.filter(({ change }) => kinds.includes(change))
  budget.phase = 'Finding witnesses'
  const shown = [those('new', 'easier'), those('gone', 'harder')].flatMap((some) => some.slice(0, MOST_WITNESSES))
  const undecided = [...audits.older.undecided, ...audits.newer.undecided]
  return {
    ...parts,
    met: [audits],
    summary:
      [...sentencesOn(both), ...(parts.unknown ? [UNFINISHED] : [])].join(' ') ||
      (those('unasked').length > 0
        ? 'Some exposures are no longer asked about.'
        : hidingGaps(both.judged).length > 0
          ? 'No new route to a high-value target was found.'
          : 'Nobody gains or loses a way to a high-value target.'),
    gained: those('new').map(nameOf),
    lost: those('gone').map(nameOf),
    undecided: [
      ...new Set(
        undecided.flatMap(({ target, sources }) =>
          (sources.length > 0 ? sources : [ANYONE]).map((source) => nameOf({ source, target })),
        ),
      ),
    ],
    answers: shown.flatMap((change) => witnessed(sides, audits, change, budget) ?? []),
    notes: audits.newer.warnings,
    assumptions: audits.newer.assumptions,
  }
}

function nameOf({ source, target }: Pair): string {
  return source === ANYONE ? target : `${source} → ${target}`
}

/** Both sides' answers for one exposure. A side that lacks the source or the target has none. */
function witnessed(
  sides: Sides,
  audits: Sides<Audit>,
  change: ExposureChange,
  budget: SharedBudget,
): AnswerPair | undefined {
  const { source, target } = change
  const exposed = isWorse(change) ? 'newer' : 'older'
  const { policy } = sides[exposed]
  const { conditions } = audits[exposed]
  const actors = policy.concerns ? undefined : actorsOf(policy, conditions)
  const aims = actors
    ? (actors.targets().found.find(({ id }) => id === target)?.aims ?? actors.tenancy?.aimsOf(target, [source]))
    : [{ leak: target }]
  if (!aims || budget.isSpent) return undefined
  for (const aim of [...groupBy(aims, aimField).values()].map(joinAims)) {
    const [was, is] = (['older', 'newer'] as const).map((side) => {
      const question: Question = { ...audits[side].conditions, ...(source !== ANYONE && { from: source }), ...aim }
      return answerIfItFits(sides[side].policy, question, budget, SHARE_OF_ONE_WITNESS)
    })
    const [there, other] = exposed === 'newer' ? [is, was] : [was, is]
    if (there?.witness && (!other?.witness || byEffort(effortIn(there), effortIn(other)) < 0))
      return pairOf(nameOf(change), was, is)
  }
  return undefined
}
