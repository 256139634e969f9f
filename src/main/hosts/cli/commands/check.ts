import type { Command } from 'commander'
import { InputError } from '../../../../shared/api/input-error'
import type { CheckResult, Question, RunOptions } from '../../../../shared/api/question'
import { type InputFile, policyKind } from '../../../workbench/open-policy'
import { readFiles } from '../../../workbench/read-files'
import { EXIT } from '../exit-codes'
import {
  addJsonFlag,
  addQuestionFlags,
  addSearchFlags,
  examples,
  type JsonFlag,
  optionsOf,
  type QuestionFlags,
  questionOf,
  type RunFlags,
} from '../flags'
import { checkReport } from '../reports/check'
import { supervise } from '../supervise'
import { printError, printJson, printLines } from '../terminal'

interface CheckFlags extends QuestionFlags, RunFlags, JsonFlag {
  project?: string
  db?: string
}

const HELP = `${examples(
  'leakpath check model.acm --leak readLeaks --shortest',
  'leakpath check hospital.arbac --json > result.json',
  'leakpath check policy.33 --from user_u:user_r:user_t:s0 --reach sysadm_t',
  'leakpath check policy.33 --from httpd_t --access shadow_t:file:write --booleans any',
)}

Exit codes: 0 safe, 1 unsafe, 2 bad input or usage, 3 unknown (also after Ctrl-C).`

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .summary('answer one safety question')
    .description('Answer one safety question: unsafe with a witness, safe with a proof, or unknown.')
    .argument('<file...>', 'a policy, or the files that together are one')
    .addHelpText('after', HELP)
    .action(check)
  addQuestionFlags(command)
  addSearchFlags(command)
  addJsonFlag(command)
  command
    .option('--project <name>', "also record the run in this project's history")
    .option('--db <file>', "the database for --project (default: the workbench's own)")
}

async function check(paths: string[], flags: CheckFlags): Promise<void> {
  const { project, db } = flags
  if (db !== undefined && project === undefined)
    throw new InputError('--db needs --project, to say where the run goes.')
  const files = readFiles(paths)
  const options = optionsOf(flags)
  const result = await supervisedAnswer(files, questionOf(flags), options, project !== undefined)
  // The answer is shown first, so that a database that fails does not take it along.
  if (flags.json) printJson({ ...result, graph: undefined })
  else printLines(checkReport(result))
  if (project !== undefined) {
    const { recordRun } = await import('../../../workbench/record-run')
    recordRun({ project, db, files, kind: policyKind(files), options, result })
    printError(`Recorded in the project ${project}.`)
  }
  process.exitCode = EXIT[result.verdict]
}

export async function supervisedAnswer(
  files: readonly InputFile[],
  question: Question,
  options: RunOptions,
  graph: boolean,
): Promise<CheckResult> {
  const { answer } = await import('../../../workbench/answer')
  const start = Date.now()
  return supervise(
    files,
    options,
    (policy, remaining, onProgress) => answer(policy, question, remaining, { onProgress, graph }),
    (unknown) => ({
      verdict: 'unknown',
      unknown,
      question,
      summary: 'The run was stopped before it found a leak or ruled one out.',
      assumptions: [],
      stats: { milliseconds: Date.now() - start, seed: options.seed, strategy: options.strategy },
    }),
  )
}
