import { type Command, Option } from 'commander'
import { assuming } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import { DEFAULT_SLACK, MAX_SLACK } from '../../../../shared/api/route-graph'
import { policyKind } from '../../../operations/open/open-policy'
import { assumedInProject, supervisedAnswer, supervisedCount, supervisedRoutes } from '../answering'
import { EXIT } from '../exit-codes'
import {
  addJsonFlag,
  addSearchFlags,
  familyExamples,
  type JsonFlag,
  optionsOf,
  type RunFlags,
  wholeNumber,
} from '../flags'
import { addQuestionFlags, type QuestionFlags, questionOf } from '../question-flags'
import { addReportFlag, type ReportFlag, reportWriter } from '../report-files'
import { checkReport } from '../reports/check'
import { addTableFlags, readPolicyFiles, TABLE_FLAGS, type TableFlags } from '../table-flags'
import { printError, printJson, printLines } from '../terminal'

interface CheckFlags extends QuestionFlags, TableFlags, RunFlags, JsonFlag, ReportFlag {
  routes?: number
  suite?: string
  junit?: string
  sarif?: string
  sarifPerRule?: boolean
  project?: string
  db?: string
}

const HELP = `${familyExamples('check')}

Exit codes: 0 safe, 1 unsafe, 2 bad input or usage, 3 unknown (also after Ctrl-C).
With --suite: 0 all as expected, 1 a verdict against expectation, 2 and 3 as above.`

const SUITE = 'Suites:'
/** The flags that go with a suite. The others are for one question. */
const SUITE_FLAGS = [
  'assume',
  'junit',
  'sarif',
  'json',
  'project',
  'db',
  'strategy',
  'shortest',
  'seed',
  'timeout',
  'maxMemory',
]

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .summary('answer a safety question, or a suite of them')
    .description('Answer one safety question: unsafe with a witness, safe with a proof, or unknown.')
    .argument('[file...]', 'a policy, or the files that together are one')
    .addHelpText('after', HELP)
    .action(check)
  addQuestionFlags(command)
  addSearchFlags(command)
  const routes = new Option(
    '--routes [slack]',
    'also list all routes of at most this many steps more than the shortest',
  )
  command.addOption(routes.preset(String(DEFAULT_SLACK)).argParser(wholeNumber(0, MAX_SLACK)))
  addTableFlags(command)
  addJsonFlag(command)
  addReportFlag(command)
  command
    .option('--project <name>', "assume this project's gaps, and record the run in its history")
    .option('--db <file>', "the database for --project (default: the workbench's own)")
  const single = command.options
    .map((option) => option.attributeName())
    .filter((name) => ![...SUITE_FLAGS, ...TABLE_FLAGS].includes(name))
  const suiteOptions = [
    new Option('--suite <file>', 'ask the questions in this file, and compare with what it expects').conflicts(single),
    new Option('--junit <file>', 'also write the outcome as JUnit XML'),
    new Option('--sarif <file>', 'also write the outcome as SARIF'),
    new Option('--sarif-per-rule', 'repeat a leak at each rule that it relies on, for pull requests'),
  ]
  for (const option of suiteOptions) command.addOption(option.helpGroup(SUITE))
}

async function check(paths: string[], flags: CheckFlags): Promise<void> {
  const { project, db } = flags
  if (db !== undefined && project === undefined)
    throw new InputError('--db needs --project, to say where the run goes.')
  if (flags.sarifPerRule && flags.sarif === undefined) throw new InputError('--sarif-per-rule needs --sarif.')
  if (flags.suite !== undefined) return (await import('../suite/check-suite')).checkSuite(flags.suite, paths, flags)
  if ((flags.junit ?? flags.sarif) !== undefined) throw new InputError('--junit and --sarif need --suite.')
  if (paths.length === 0) throw new InputError("error: missing required argument 'file'. Name a policy, or a --suite.")
  const files = await readPolicyFiles(paths, flags)
  const options = optionsOf(flags)
  const write = reportWriter(flags, paths)
  const question = assuming(questionOf(flags), await assumedInProject(flags))
  const result = await supervisedAnswer(files, question, options, project !== undefined || write !== undefined)
  const routes = flags.routes === undefined ? undefined : await supervisedRoutes(files, result, options, flags.routes)
  // The answer is shown first, so that a database that fails does not take it along.
  if (flags.json) printJson({ ...result, graph: undefined, routes })
  else printLines(checkReport(result, routes))
  const drawn = routes ?? (write && (await supervisedRoutes(files, result, options, undefined)))
  await write?.(({ runReport }) =>
    runReport({ policy: paths.join(', '), result, options, routes: drawn, time: Date.now() }),
  )
  if (project !== undefined) {
    const { recordRuns } = await import('../../../workbench/record-run')
    const reachableTypes = await supervisedCount(files, result, options)
    await recordRuns({
      project,
      db,
      files,
      kind: policyKind(files),
      runs: [{ asked: questionOf(flags), options, result, reachableTypes }],
    })
    printError(`Recorded in the project ${project}.`)
  }
  process.exitCode = EXIT[result.verdict]
}
