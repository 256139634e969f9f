import { type Command, Option } from 'commander'
import type { Unknown } from '../../../../shared/api/result'
import type { WhoResult } from '../../../../shared/api/who'
import { EXIT, verdictFor } from '../exit-codes'
import { addBudgetFlags, addJsonFlag, familyExamples, type JsonFlag, optionsOf, type RunFlags } from '../flags'
import { addConditionFlags, type QuestionFlags, questionOf } from '../question-flags'
import { supervise } from '../supervise'
import { addTableFlags, readPolicyFiles, type TableFlags } from '../table-flags'
import { printJson, printLines } from '../terminal'

interface WhoFlags extends QuestionFlags, TableFlags, RunFlags, JsonFlag {
  matrix?: boolean
  csv?: string
}

const HELP = `${familyExamples('who')}

Exit codes: 0 done, 1 someone besides --only can, 2 bad input or usage, 3 the list may be incomplete, as with an open gap.`

export function addWho(program: Command): void {
  const command = program
    .command('who')
    .summary('list everyone who has something, or can come to')
    .description('List every actor that has a role or a permission, or can come to have it, with the least steps.')
    .argument('<file...>', 'a policy, or the files that together are one')
    .addHelpText('after', HELP)
    .action(who)
  addConditionFlags(command, {
    reach: 'who can become this, such as a type or a role?',
    access: 'who can come to hold this permission?',
    leak: 'for whom can this leak of a model happen?',
    only: 'exit with 1 if anyone can but this actor or group',
    from: 'list only this actor or group',
  })
  command
    .addOption(
      new Option('--matrix', 'every actor against all that can be had').conflicts(['reach', 'access', 'leak', 'only']),
    )
    .option('--csv <file>', 'also write the list as a table')
  addBudgetFlags(command)
  addTableFlags(command)
  addJsonFlag(command)
}

function stopped(unknown: Unknown): WhoResult {
  return { who: {}, undecided: [], ways: [], unknown, assumptions: [] }
}

async function who(paths: string[], flags: WhoFlags): Promise<void> {
  const { refuseClashes, writeReport } = await import('../ci/write-report')
  const { matrixLines, whoLines } = await import('../reports/who')
  const { matrixRows, whoRows } = await import('../../../../shared/reports/who-report')
  const { toCsv } = await import('../../../../shared/csv')
  const { policyKind } = await import('../../../operations/open/open-policy')
  refuseClashes(paths, [flags.csv])
  const [files, question, options] = [await readPolicyFiles(paths, flags), questionOf(flags), optionsOf(flags)]
  if (flags.matrix) {
    const { whoMatrix } = await import('../../../operations/who/matrix')
    const matrix = await supervise(
      files,
      options,
      (policy, remaining, onProgress) => whoMatrix(policy, question, remaining, onProgress),
      (unknown) => ({ columns: [], rows: [], unknown }),
    )
    const exitCode = matrix.unknown ? EXIT.unknown : EXIT.done
    if (flags.json) printJson({ ...verdictFor(exitCode), ...matrix })
    else printLines(matrixLines(matrix))
    if (flags.csv !== undefined) writeReport(flags.csv, toCsv(matrixRows(matrix)))
    process.exitCode = exitCode
    return
  }
  const { who: list } = await import('../../../operations/who/who')
  const result = await supervise(
    files,
    options,
    (policy, remaining, onProgress) => list(policy, question, remaining, onProgress),
    stopped,
  )
  const exitCode = result.others?.length ? EXIT.unsafe : result.unknown ? EXIT.unknown : EXIT.done
  if (flags.json) printJson({ ...verdictFor(exitCode), ...result })
  else printLines(whoLines(policyKind(files), question, result))
  if (flags.csv !== undefined) writeReport(flags.csv, toCsv(whoRows(result)))
  process.exitCode = exitCode
}
