// The few changes that would do the most, for better and for worse. Each is tried by auditing the worst targets again.

import { type Advice, type Audit, type AuditFinding, SEVERITIES } from '../../../shared/api/audit'
import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { type Cut, cutKey, withCuts } from '../../../shared/api/repair'
import type { Progress } from '../../../shared/api/result'
import { actorTerms } from '../../../shared/families/together'
import type { Policy } from '../../families/policy'
import { SharedBudget } from '../shared-budget'
import { type AuditRequest, stagesOf } from './audit'
import type { Stage as Plain } from './of-actors'

type Stage = { audit: Plain; pairs: ReadonlySet<string> }
const pairKey = (source: string, target: string): string => JSON.stringify([source, target])

const MOST_WITNESSES = 12
const MOST_TARGETS = 3
const MOST_TRIED = 8
const MOST_SHOWN = 4

interface Candidate {
  readonly cut: Cut
  /** How much of what was found relies on it. */
  weight: number
  readonly cost: number
  readonly findings: string[]
}

function weightOf({ severity, sources }: AuditFinding): number {
  return 3 ** (SEVERITIES.length - SEVERITIES.indexOf(severity)) * Math.log2(2 + sources.length)
}

function pairsOf({ sources, target }: AuditFinding): string[] {
  return (sources.length > 0 ? sources : ['*']).map((source) => pairKey(source, target))
}

/** How many sources have a pair among the first that they lack among the others. */
function countBeyond(some: ReadonlySet<string>, others: ReadonlySet<string>): number {
  return new Set([...some].filter((pair) => !others.has(pair)).map((pair) => JSON.parse(pair)[0] || pair)).size
}

class Adviser {
  isComplete = true

  constructor(
    private readonly policy: Policy,
    private readonly request: AuditRequest,
    private readonly budget: SharedBudget,
  ) {}

  /** Nothing where the audit left more open than the plain one, since a pair that is missing would count as closed. */
  auditWith(question: Question, mostUndecided = Number.POSITIVE_INFINITY): Stage | undefined {
    try {
      const audit = [...stagesOf(this.policy, { ...this.request, question }, this.budget)].at(-1)?.() as Plain
      const stage = { audit, pairs: new Set(audit.exposures?.map(({ source, target }) => pairKey(source, target))) }
      if (!this.budget.isSpent && stage.audit.undecided.length <= mostUndecided) return stage
      this.isComplete = false
    } catch (error) {
      // A cut can take away what a question names.
      if (!(error instanceof InputError)) throw error
    }
    return undefined
  }

  /** What the witnesses of the worst findings rely on most. Of cuts that serve the same findings, the mildest. */
  candidates(findings: readonly AuditFinding[], fits: (cut: Cut, cost?: number) => boolean): Cut[] {
    const all = new Map<string, Candidate>()
    for (const finding of findings.slice(0, MOST_WITNESSES)) {
      const result = this.budget.decide(this.policy, finding.question)
      for (const { kind, name, value, cost } of result.witness ? this.policy.rulebook().switches(result) : []) {
        const cut = { kind, name, ...(value !== undefined && { value }) }
        if (!fits(cut, cost)) continue
        const candidate: Candidate = all.get(cutKey(cut)) ?? { cut, weight: 0, cost: cost ?? 1, findings: [] }
        candidate.weight += weightOf(finding)
        candidate.findings.push(finding.id)
        all.set(cutKey(cut), candidate)
      }
    }
    const ranked = [...all.values()].sort((a, b) => b.weight - a.weight || a.cost - b.cost)
    const isFirst = (each: Candidate): boolean =>
      ranked.find(({ findings: ids }) => `${ids}` === `${each.findings}`) === each
    const firsts = ranked.filter(isFirst)
    // What many rely on is often what many have a way round, so cuts for single findings get their turn.
    const shared = firsts.filter((each) => each.findings.length > 1).slice(0, MOST_TRIED / 2)
    return [...new Set([...shared, ...firsts.filter((each) => each.findings.length === 1), ...ranked])]
      .slice(0, MOST_TRIED)
      .map(({ cut }) => cut)
  }

  cuts(plain: Stage, findings: readonly AuditFinding[]): Advice['cuts'] {
    const { undecided } = plain.audit
    const tried = this.candidates(findings, ({ kind }, cost) => cost !== undefined && kind !== 'type').flatMap(
      (cut) => {
        const after = this.auditWith(withCuts(this.request.question, [cut]), undecided.length)
        if (!after) return []
        const isGone = (pair: string): boolean => !after.pairs.has(pair)
        const closed = findings.filter((finding) => pairsOf(finding).every(isGone))
        const gain = findings.reduce(
          (sum, each) => sum + (weightOf(each) * pairsOf(each).filter(isGone).length) / pairsOf(each).length,
          0,
        )
        return gain > 0
          ? { cut, findings: closed.map(({ id }) => id), sources: countBeyond(plain.pairs, after.pairs), gain }
          : []
      },
    )
    return tried
      .sort((a, b) => b.gain - a.gain)
      .slice(0, MOST_SHOWN)
      .map(({ gain, ...advice }) => advice)
  }

  switches(plain: Stage, anySwitches: Question): Advice['switches'] {
    const { question } = this.request
    const gainedIn = ({ audit }: Stage): AuditFinding[] =>
      audit.findings.flatMap((finding) => {
        const sources = finding.sources.filter((source) => !plain.pairs.has(pairKey(source, finding.target)))
        return sources.length > 0 ? { ...finding, sources, question: { ...finding.question, from: sources[0] } } : []
      })
    const loosened = this.auditWith({ ...question, ...anySwitches })
    const tried = this.candidates(loosened ? gainedIn(loosened) : [], ({ value }) => value !== undefined).flatMap(
      (closing) => {
        const cut = { ...closing, value: !closing.value }
        const after = this.auditWith(withCuts(question, [cut]))
        const [worst] = after ? gainedIn(after) : []
        if (!after || !worst) return []
        const phrase = after.audit.targets.find(({ id }) => id === worst.target)?.phrase
        return { cut, sources: countBeyond(after.pairs, plain.pairs), example: `${worst.sources[0]} could ${phrase}.` }
      },
    )
    return tried.sort((a, b) => b.sources - a.sources).slice(0, MOST_SHOWN)
  }
}

/** `found` is the audit of the same request. */
export function adviseOn(
  policy: Policy,
  request: AuditRequest,
  found: Pick<Audit, 'findings' | 'targets'>,
  onProgress?: (progress: Progress) => void,
): Advice {
  const ranked = [...found.findings.map(({ target }) => target), ...found.targets.map(({ id }) => id)]
  const targets = [...new Set(ranked)].slice(0, MOST_TARGETS)
  const { anySwitches } = actorTerms(policy.kind)
  let phase = 'Trying cuts'
  const budget = new SharedBudget(request.options, (progress) => onProgress?.({ ...progress, phase, covered: [] }))
  const adviser = new Adviser(policy, { ...request, targets }, budget)
  const plain = found.findings.length > 0 || anySwitches ? adviser.auditWith(request.question) : undefined
  const cuts = plain
    ? adviser.cuts(
        plain,
        found.findings.filter(({ target }) => targets.includes(target)),
      )
    : []
  phase = 'Trying booleans'
  const switches = plain && anySwitches ? adviser.switches(plain, anySwitches) : []
  return { cuts, switches, isComplete: adviser.isComplete }
}
