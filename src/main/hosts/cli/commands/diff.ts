import type { Command } from 'commander'
import type { Comparison } from '../../../../shared/api/comparison'
import { InputError } from '../../../../shared/api/input-error'
import type { Policy } from '../../../families/policy'
import { readFile } from '../../../input/read-files'
import { EXIT } from '../exit-codes'
import {
  addBudgetFlags,
  addJsonFlag,
  familyExamples,
  type JsonFlag,
  optionsOf,
  type RunFlags,
  repeated,
  wholeNumber,
} from '../flags'
import { addQuestionFlags, type QuestionFlags, questionOf } from '../question-flags'
import { addReportFlag, type ReportFlag, reportWriter } from '../report-files'
import { superviseMany } from '../supervise'
import { readPolicyFiles } from '../table-flags'
import { printJson, printLines } from '../terminal'

interface DiffFlags extends QuestionFlags, RunFlags, JsonFlag, ReportFlag {
  maxRules?: number
  suite?: string
  with?: string[]
  withBoth?: string[]
}

const MAX_RULES = { terminal: 20, file: 5000 }
const EXIT_CODES = { opened: EXIT.unsafe, unknown: EXIT.unknown, closed: EXIT.done, same: EXIT.done }

const HELP = `${familyExamples('diff')}

The two are compared on their exposures: who can get each target of an audit, and
how cheaply. Policies that name their leaks are also compared on every leak, and
others on all that --from can become, or on the transitions that their rules allow.

Permissions that those actors gain are listed too.

Exit codes: 0 nothing new can be reached, 1 something new can, an exposure is easier
or a high-value permission is gained, 2 bad input or usage, 3 unknown, as where a gap
is new or what is unread has changed.`

export function addDiff(program: Command): void {
  const command = program
    .command('diff')
    .summary('show what a change opened or closed, and by which rules')
    .description('Show what can be reached in one policy and not in the other, and the changes that explain it.')
    .argument('<old>', 'a policy, or a folder with the files of one')
    .argument('[new]', 'the same, after the change')
    .option('--with <file>', 'add this module or file of steps to the newer side; repeatable', repeated)
    .option('--with-both <file>', 'add it to both sides; repeatable', repeated)
    .option('--suite <file>', 'also put the questions of this suite to both sides')
    .addHelpText('after', HELP)
    .action(diff)
  addQuestionFlags(command)
  addBudgetFlags(command)
  command.option(
    '--max-rules <n>',
    `list this many changes besides those that explain (default: ${MAX_RULES.terminal}; ${MAX_RULES.file} with --json or --report)`,
    wholeNumber(0, 2 ** 31),
  )
  addJsonFlag(command)
  addReportFlag(command)
}

async function diff(older: string, changed: string | undefined, flags: DiffFlags): Promise<void> {
  const { with: added = [], withBoth: common = [] } = flags
  if (changed === undefined && added.length === 0) {
    throw new InputError("error: missing required argument 'new'. Name the changed policy, or a module after --with.")
  }
  const before = await readPolicyFiles([older])
  const after = changed === undefined ? before : await readPolicyFiles([changed])
  const shared = await readPolicyFiles(common)
  const files = [
    [...before, ...shared],
    [...after, ...shared, ...(await readPolicyFiles(added))],
  ]
  const newer = [changed ?? older, ...added].join(' + ')
  const write = reportWriter(flags, [older, changed ?? older, ...common, ...added])
  const question = questionOf(flags)
  const maxRules = flags.maxRules ?? MAX_RULES[flags.json || write ? 'file' : 'terminal']
  const saved =
    flags.suite === undefined ? [] : (await import('../suite/read-suite')).readSuite(readFile(flags.suite)).questions
  const { comparePolicies } = await import('../../../operations/compare/compare')
  const comparison = await superviseMany<Comparison>(
    files,
    optionsOf(flags),
    ([was, is], options, onProgress) => {
      const sides = { older: { name: older, policy: was as Policy }, newer: { name: newer, policy: is as Policy } }
      return comparePolicies(sides, question, options, { maxRules, saved, graph: write !== undefined, onProgress })
    },
    (unknown) => ({
      outcome: 'unknown',
      summary: 'The comparison was stopped before it was done.',
      gained: [],
      lost: [],
      undecided: [],
      unknown,
      answers: [],
      notes: [],
      assumptions: [],
    }),
  )
  if (flags.json) {
    const answers = comparison.answers.map((pair) => ({ ...pair, graph: undefined }))
    printJson({ ...comparison, answers, graph: undefined })
  } else {
    const { diffReport } = await import('../reports/diff')
    printLines(diffReport(comparison, flags.maxRules ?? MAX_RULES.terminal))
  }
  await write?.(({ comparisonReport }) => comparisonReport({ older, newer, comparison, time: Date.now() }))
  process.exitCode = EXIT_CODES[comparison.outcome]
}
