import type { Audit, FindingRepair } from '../../../shared/api/audit'
import { InputError } from '../../../shared/api/input-error'
import type { Question, RunOptions } from '../../../shared/api/question'
import type { Repair } from '../../../shared/api/repair'
import type { Policy } from '../../families/policy'
import type { InputFile } from '../../input/file'
import { audit } from '../../operations/audit/audit'
import { repairFinding } from '../../operations/repair/repair-finding'
import type { RepairFlags } from './commands/repair'
import { EXIT, repairExitCode } from './exit-codes'
import { leavingTimeToSave, optionsOf } from './flags'
import { keptBy } from './keep-flag'
import { questionOf } from './question-flags'
import { findingRepairReport, repairReport } from './reports/repair'
import { superviseMany } from './supervise'
import { readPolicyFiles } from './table-flags'
import { printJson, printLines } from './terminal'

interface RepairedFinding {
  /** A plain `Repair` where the audit ended before it came to the finding. */
  readonly repair: Repair | FindingRepair
  readonly audit?: Audit
  readonly policy?: Policy
}

/** Audits, and then looks for fixes in the time that is left. `files` are the policy's, and perhaps an earlier revision's. */
async function supervisedFindingRepair(
  files: readonly (readonly InputFile[])[],
  {
    findingId,
    question,
    options,
    keep,
  }: { findingId: string; question: Question; options: RunOptions; keep: string[] },
): Promise<RepairedFinding> {
  const lists = { fixes: [], chokePoints: [], undecided: [], witnesses: [], runs: 0 }
  const summary = 'The audit was not finished, and had not come to the finding.'
  let known: RepairedFinding = { repair: { verdict: 'unknown', summary, question, ...lists } }
  return superviseMany<RepairedFinding>(
    files,
    options,
    ([opened, earlier], allowed, onProgress) => {
      const policy = opened as Policy
      const kept = keptBy(keep, policy)
      const found = audit(policy, { question, options: allowed }, { onProgress })
      const [doubt] = found.undecided
      // A finding's id and sources are only sure once every target has been looked at.
      if (doubt && !found.findings.some(({ id }) => id === findingId))
        return { repair: { ...known.repair, unknown: doubt.unknown } }
      const left = { ...allowed, timeoutSeconds: allowed.timeoutSeconds - found.milliseconds / 1000 }
      const onPartial = (repair: FindingRepair): void => {
        known = { repair, audit: found, policy }
      }
      onPartial(
        repairFinding(
          policy,
          { question, options: left, audit: found, findingId },
          { keep: kept, earlier, onProgress, onPartial },
        ),
      )
      return known
    },
    (unknown) => ({ ...known, repair: { ...known.repair, unknown } }),
  )
}

export async function runFindingRepair(paths: string[], findingId: string, flags: RepairFlags): Promise<void> {
  if (flags.report)
    throw new InputError('--report does not go with --finding. The report of leakpath audit has the plan.')
  const files = await readPolicyFiles(paths, flags)
  const earlier = flags.since === undefined ? [] : [await readPolicyFiles([flags.since])]
  const [question, options] = [questionOf(flags), optionsOf(flags)]
  const { repair, audit, policy } = await supervisedFindingRepair([files, ...earlier], {
    findingId,
    question,
    options: leavingTimeToSave(options, flags),
    keep: flags.keep ?? [],
  })
  const { assumptions = [], warnings } = audit ?? {}
  if (flags.json) printJson({ ...repair, assumptions, warnings })
  else
    printLines(
      policy && 'finding' in repair ? findingRepairReport(repair, policy.kind) : repairReport(repair, undefined),
    )
  const isSaved =
    flags.save === undefined ||
    !policy ||
    (await (await import('./fix-files')).saveFixes(flags.save, repair.fixes, { policy, files, options }))
  process.exitCode = isSaved ? repairExitCode(repair) : EXIT.unknown
}
