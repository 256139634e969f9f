import type { Command } from 'commander'
import type { CheckResult } from '../../../../shared/api/question'
import type { Repair } from '../../../../shared/api/repair'
import type { Policy } from '../../../families/policy'
import { supervisedRoutes } from '../answering'
import { EXIT, repairExitCode } from '../exit-codes'
import {
  addBudgetFlags,
  addJsonFlag,
  familyExamples,
  type JsonFlag,
  leavingTimeToSave,
  optionsOf,
  type RunFlags,
  repeated,
} from '../flags'
import { addQuestionFlags, type QuestionFlags, questionOf } from '../question-flags'
import { addReportFlag, type ReportFlag, reportWriter } from '../report-files'
import { superviseMany } from '../supervise'
import { addTableFlags, readPolicyFiles, type TableFlags } from '../table-flags'
import { printJson, printLines } from '../terminal'

export interface RepairFlags extends QuestionFlags, TableFlags, RunFlags, JsonFlag, ReportFlag {
  finding?: string
  since?: string
  keep?: string[]
  save?: string
}

const HELP = `${familyExamples('repair')}

The policy's files are not changed. Each fix comes with the flags that try it with leakpath check.
With --finding, give the other flags that the audit was given.

Exit codes: 0 a fix was confirmed or none is needed, 1 unsafe and no fix was
found, 2 bad input or usage, 3 unknown, every fix leaves a gap open, or a
budget ran out before all fixes were saved.`

export function addRepair(program: Command): void {
  const command = program
    .command('repair')
    .summary('find cuts that close a leak, its choke points and other witnesses')
    .description(
      'Find small sets of cuts that make a question safe, each confirmed by a run; the choke points that every path passes; and other witnesses than the first.',
    )
    .argument('<file...>', 'a policy, or the files that together are one')
    .option('--finding <id>', 'close this finding of `leakpath audit`, for all of its sources')
    .option('--since <old>', 'an earlier revision: rules added since then are cut first')
    .option(
      '--keep <question>',
      'a leak, or a suite of unsafe: questions, that must stay possible; repeatable',
      repeated,
    )
    .option('--save <folder>', 'write each fix there, as a patch, commands or a module')
    .addHelpText('after', HELP)
    .action(async (paths: string[], flags: RepairFlags) =>
      flags.finding === undefined
        ? repair(paths, flags)
        : (await import('../repair-finding')).runFindingRepair(paths, flags.finding, flags),
    )
  addQuestionFlags(command)
  addBudgetFlags(command)
  addTableFlags(command)
  addJsonFlag(command)
  addReportFlag(command)
}

async function repair(paths: string[], flags: RepairFlags): Promise<void> {
  const files = [
    await readPolicyFiles(paths, flags),
    ...(flags.since === undefined ? [] : [await readPolicyFiles([flags.since])]),
  ]
  const write = reportWriter(
    flags,
    files.flat().map(({ name }) => name),
  )
  const [question, options] = [questionOf(flags), optionsOf(flags)]
  const [{ answer }, { findRepair }, { keptBy }] = await Promise.all([
    import('../../../operations/answer'),
    import('../../../operations/repair/repair'),
    import('../keep-flag'),
  ])
  let result: CheckResult | undefined
  let opened: Policy | undefined
  let known: Repair = {
    verdict: 'unknown',
    summary: 'The run was stopped before it found a leak or ruled one out.',
    question,
    fixes: [],
    chokePoints: [],
    undecided: [],
    witnesses: [],
    runs: 0,
  }
  const found = await superviseMany(
    files,
    leavingTimeToSave(options, flags),
    ([policy, earlier], allowed, onProgress) => {
      opened = policy
      const keep = keptBy(flags.keep ?? [], policy as Policy)
      const finding = answer(policy as Policy, question, allowed, { onProgress, graph: write !== undefined })
      result = finding
      const left = { ...allowed, timeoutSeconds: allowed.timeoutSeconds - finding.stats.milliseconds / 1000 }
      return findRepair(policy as Policy, question, left, {
        finding,
        earlier,
        keep,
        onProgress,
        onPartial: (partial) => (known = partial),
      })
    },
    (unknown) => ({ ...known, unknown }),
  )
  const { assumptions = [], warnings } = result ?? {}
  if (flags.json) printJson({ ...found, assumptions, warnings })
  else printLines((await import('../reports/repair')).repairReport(found, result))
  let isSaved = true
  if (flags.save !== undefined && opened) {
    const { saveFixes } = await import('../fix-files')
    isSaved = await saveFixes(flags.save, found.fixes, { policy: opened, files: files[0] ?? [], options })
  }
  const routes = result && write && (await supervisedRoutes(files[0] ?? [], result, options, undefined))
  const subject = result && { policy: paths.join(', '), result, options, repair: found, routes, time: Date.now() }
  if (subject) await write?.(({ runReport }) => runReport(subject))
  process.exitCode = isSaved ? repairExitCode(found) : EXIT.unknown
}
