import { type Command, Option } from 'commander'
import type { ReachQuestion } from '../../../../shared/api/question'
import type { PolicyKind } from '../../../../shared/families/family'
import { EXIT, verdictFor } from '../exit-codes'
import { addBudgetFlags, addJsonFlag, familyExamples, type JsonFlag, optionsOf, type RunFlags } from '../flags'
import { addStartFlags, type QuestionFlags, questionOf } from '../question-flags'
import { reachReport } from '../reports/reach'
import { supervise } from '../supervise'
import { addTableFlags, readPolicyFiles, type TableFlags } from '../table-flags'
import { printJson, printLines } from '../terminal'

const HELP = `${familyExamples('reach')}

Exit codes: 0 done, 2 bad input or usage, 3 the list may be incomplete, as with an open gap.`

export function addReach(program: Command): void {
  const command = program
    .command('reach')
    .summary('list all that an actor can become')
    .description('List every type that a context can become, or that can become a type, with the least steps.')
    .argument('<policy...>', 'a policy, or the files that together are one')
    .addHelpText('after', HELP)
    .action(reach)
  addStartFlags(command, new Option('--to <type>', 'list what can become this type, or reach this leak'))
  addBudgetFlags(command)
  addTableFlags(command)
  addJsonFlag(command)
}

async function reach(
  paths: string[],
  flags: QuestionFlags & RunFlags & TableFlags & JsonFlag & { to?: string },
): Promise<void> {
  const question: ReachQuestion = { ...questionOf(flags), ...(flags.to !== undefined && { to: flags.to }) }
  const { answerReach } = await import('../../../operations/answer')
  let kind: PolicyKind | undefined
  const result = await supervise(
    await readPolicyFiles(paths, flags),
    optionsOf(flags),
    (policy, options, onProgress) => {
      kind = policy.kind
      return answerReach(policy, question, options, { onProgress })
    },
    (unknown) => ({ reached: {}, unknown, assumptions: [] }),
  )
  const exitCode = result.unknown ? EXIT.unknown : EXIT.done
  if (flags.json) printJson({ ...verdictFor(exitCode), ...result })
  else printLines(reachReport(question, result, kind))
  process.exitCode = exitCode
}
