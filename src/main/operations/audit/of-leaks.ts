import { type AuditedTarget, type AuditFinding, SEVERITIES, type UndecidedTarget } from '../../../shared/api/audit'
import type { Question } from '../../../shared/api/question'
import { inWords, plural } from '../../../shared/reports/words'
import type { Concern } from '../../families/actors'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'
import { findingId } from './findings'
import { MOST_SHARE, pairKey, type Stage } from './of-actors'

/** As `auditActors`, for a policy that has none: each of its concerns is one question. */
export function* auditLeaks(
  policy: Policy,
  conditions: Question,
  budget: SharedBudget,
  only?: readonly string[],
): Generator<() => Stage> {
  const waiting = (policy.concerns?.() ?? []).filter(({ leak }) => only?.includes(leak) ?? true)
  const total = waiting.length
  const findings: AuditFinding[] = []
  const targets: AuditedTarget[] = []
  const undecided: UndecidedTarget[] = []
  const [assumptions, warnings] = [new Set<string>(), new Set<string>()]
  const undecidedOn = ({ leak }: Concern, unknown = budget.outOfTime()): UndecidedTarget => ({
    ...{ target: leak, sources: [], unknown },
    title: `The leak ${leak} was neither found nor ruled out.`,
  })
  const stage = (): Stage => ({
    pairs: new Set(findings.map(({ target }) => pairKey('', target))),
    audit: {
      findings: findings.toSorted(
        (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || a.steps - b.steps,
      ),
      undecided: [...undecided, ...waiting.map((concern) => undecidedOn(concern))],
      ...{ targets, missing: [], sourceCount: 0, privileged: [], conditions },
      assumptions: [...assumptions],
      warnings: [...warnings],
    },
  })

  for (let concern = waiting[0]; concern && !budget.isSpent; concern = waiting[0]) {
    const { leak, sentence, severity } = concern
    budget.phase = `Looking for the leak ${leak}`
    budget.covered = [`${total - waiting.length} of ${plural(total, 'leak')} looked at.`]
    yield stage
    const question = { leak, ...conditions }
    const result = budget.decide(policy, question, { share: waiting.length > 1 ? MOST_SHARE : 1 })
    const { witness, leaked = {} } = result
    waiting.shift()
    for (const each of result.assumptions) assumptions.add(each)
    for (const each of result.warnings ?? []) warnings.add(each)
    targets.push({
      id: leak,
      phrase: `bring about ${leak}`,
      exposed: witness ? 1 : 0,
      isDecided: result.verdict !== 'unknown',
    })
    if (result.verdict === 'unknown') undecided.push(undecidedOn(concern, result.unknown))
    if (!witness) continue
    const values = Object.entries(leaked).map(([variable, value]) => `${variable} = ${value}`)
    const when = witness.length === 0 ? 'It is so in the start state' : `It takes ${plural(witness.length, 'step')}`
    findings.push({
      id: findingId(leak, ''),
      severity,
      title: `${sentence}.`,
      detail: `${when}${values.length > 0 ? `, with ${inWords(values)}` : ''}.`,
      sources: [],
      target: leak,
      steps: witness.length,
      route: witness.map(({ command }) => command),
      question,
    })
  }
  yield stage
}
