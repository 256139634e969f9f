import type { FindingRepair, RepairProgress } from '../../../shared/api/audit'
import { InputError } from '../../../shared/api/input-error'
import type { CheckResult, Question, RunOptions } from '../../../shared/api/question'
import type { Kept } from '../../../shared/api/repair'
import type { Progress } from '../../../shared/api/result'
import type { RuleChange } from '../../../shared/api/rule-change'
import type { Policy } from '../../families/policy'
import type { Finding } from '../../families/rulebook'
import type { InputFile } from '../../input/file'
import { applySettings, type UnderSettings } from '../../operations/audit-settings'
import { type CompareSettings, comparePolicies, compareRuns } from '../../operations/compare/compare'
import type { Sides } from '../../operations/compare/side'
import { openPolicy } from '../../operations/open/open-policy'
import { type FixRequest, makeFix } from '../../operations/repair/make-fix'
import { findRepair } from '../../operations/repair/repair'
import { type FindingRequest, repairFinding } from '../../operations/repair/repair-finding'

const MOST_LISTED_RULES = 5000

type Report = (progress: Progress) => void

/** The worker's own policy is the newer one. */
interface Pair {
  names: Sides<string>
  /** Absent where both sides are one policy. */
  olderFiles?: readonly InputFile[]
  options: RunOptions
}

async function sidesOf(policy: Policy, { names, olderFiles }: Pair): Promise<Sides> {
  return {
    older: { name: names.older, policy: olderFiles ? await openPolicy(olderFiles) : policy },
    newer: { name: names.newer, policy },
  }
}

/** An earlier revision only sways the choice of cuts, and may be a model that was still being written. */
async function openIfSound(files: readonly InputFile[] | undefined): Promise<Policy | undefined> {
  try {
    return files && (await openPolicy(files))
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

export const changeQueries = {
  switches: (policy: Policy, finding: Finding) => policy.rulebook().switches(finding),

  async repair(
    policy: Policy,
    input: { finding: Finding; options: RunOptions; keep?: readonly Kept[]; earlierFiles?: readonly InputFile[] },
    onProgress: Report,
  ) {
    const { finding, options, keep, earlierFiles } = input
    return findRepair(policy, finding.question, options, {
      finding,
      keep,
      earlier: await openIfSound(earlierFiles),
      onProgress,
    })
  },

  async repairFinding(
    policy: Policy,
    { earlierFiles, ...request }: FindingRequest & UnderSettings & { earlierFiles?: readonly InputFile[] },
    report: (progress: RepairProgress) => void,
  ): Promise<FindingRepair> {
    let soFar: FindingRepair | undefined
    return repairFinding(
      policy,
      { ...request, ...applySettings(policy, request) },
      {
        earlier: await openIfSound(earlierFiles),
        onProgress: (progress) => report({ ...progress, soFar }),
        onPartial: (repair) => (soFar = repair.fixes.length + repair.partial.length > 0 ? repair : undefined),
      },
    )
  },

  rewrite(policy: Policy, change: RuleChange) {
    if (!policy.rewrite) throw new InputError('The rules of this policy cannot be changed one by one.')
    return policy.rewrite(change)
  },

  makeFix: (policy: Policy, request: FixRequest) => makeFix(policy, request),

  async compareRevisions(
    policy: Policy,
    input: Pair & Pick<CompareSettings, 'saved' | 'scope'> & { question: Question },
    onProgress: Report,
  ) {
    const settings = { maxRules: MOST_LISTED_RULES, graph: true, saved: input.saved, scope: input.scope, onProgress }
    return comparePolicies(await sidesOf(policy, input), input.question, input.options, settings)
  },

  async compareRuns(policy: Policy, input: Pair & { results: Sides<CheckResult> }, onProgress: Report) {
    const { older, newer } = await sidesOf(policy, input)
    const sides = { older: { ...older, result: input.results.older }, newer: { ...newer, result: input.results.newer } }
    return compareRuns(sides, input.options, { maxRules: MOST_LISTED_RULES, onProgress })
  },
}
