import { type Command, Option } from 'commander'
import type { ReachQuestion } from '../../../../shared/api/question'
import type { Unknown } from '../../../../shared/api/result'
import type { PolicyKind } from '../../../../shared/families/family'
import { actorTerms } from '../../../../shared/families/together'
import { EXIT, verdictFor } from '../exit-codes'
import { addBudgetFlags, addJsonFlag, familyExamples, type JsonFlag, optionsOf, type RunFlags } from '../flags'
import { addStartFlags, type QuestionFlags, questionOf } from '../question-flags'
import { reachReport } from '../reports/reach'
import { supervise } from '../supervise'
import { addTableFlags, readPolicyFiles, type TableFlags } from '../table-flags'
import { type Line, printJson, printLines } from '../terminal'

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
  command.addOption(
    new Option('--matrix', 'which Kubernetes namespace can get into which').conflicts('to').helpGroup('The question:'),
  )
  addBudgetFlags(command)
  addTableFlags(command)
  addJsonFlag(command)
}

type ReachFlags = QuestionFlags & RunFlags & TableFlags & JsonFlag & { to?: string; matrix?: boolean }

function conclude(result: { unknown?: Unknown }, { json }: JsonFlag, lines: () => Line[]): void {
  const exitCode = result.unknown ? EXIT.unknown : EXIT.done
  if (json) printJson({ ...verdictFor(exitCode), ...result })
  else printLines(lines())
  process.exitCode = exitCode
}

async function matrix(paths: string[], flags: ReachFlags): Promise<void> {
  const { tenantMatrix } = await import('../../../operations/who/tenant-matrix')
  const { tenantMatrixLines } = await import('../reports/tenant-matrix')
  let noun = 'tenant'
  const result = await supervise(
    await readPolicyFiles(paths, flags),
    optionsOf(flags),
    (policy, options, onProgress) => {
      noun = actorTerms(policy.kind).tenant ?? noun
      return tenantMatrix(policy, questionOf(flags), options, onProgress)
    },
    (unknown) => ({ from: [], to: [], crossings: [], undecided: [], unknown, assumptions: [] }),
  )
  conclude(result, flags, () => tenantMatrixLines(noun, result))
}

async function reach(paths: string[], flags: ReachFlags): Promise<void> {
  if (flags.matrix) return matrix(paths, flags)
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
  conclude(result, flags, () => reachReport(question, result, kind))
}
