import type { Command } from 'commander'
import type { Question } from '../../../../shared/api/question'
import { readFile } from '../../../input/read-files'
import { openPolicy } from '../../../operations/open/open-policy'
import type { ClaimedStep } from '../../../operations/verify'
import { EXIT } from '../exit-codes'
import { addJsonFlag, addQuestionFlags, examples, type JsonFlag, type QuestionFlags, questionOf } from '../flags'
import { headline, section, table } from '../reports/parts'
import { addTableFlags, readPolicyFiles, type TableFlags } from '../table-flags'
import { printJson, printLines } from '../terminal'

const HELP = `${examples(
  'leakpath check model.acm --json > result.json',
  'leakpath verify model.acm --result result.json',
  'leakpath verify policy.33 --result result.json --bool ssh_sysadm_login=off',
)}

Exit codes: 0 the witness holds, 1 it fails, 2 bad input or usage.`

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .summary('replay a saved witness')
    .description('Replay a saved witness with the reference interpreter. Flags override the saved question.')
    .argument('<file...>', 'a policy, or the files that together are one')
    .requiredOption('--result <file>', 'the output of leakpath check --json')
    .addHelpText('after', HELP)
    .action(verifyResult)
  addQuestionFlags(command)
  addTableFlags(command)
  addJsonFlag(command)
}

async function verifyResult(
  paths: string[],
  flags: QuestionFlags & TableFlags & JsonFlag & { result: string },
): Promise<void> {
  const { readSavedResult } = await import('../saved-result')
  const { verify } = await import('../../../operations/verify')
  const saved = readSavedResult(readFile(flags.result))
  const question = overridden(saved.question ?? impliedQuestion(saved.witness), questionOf(flags))
  const verification = verify(
    await openPolicy(await readPolicyFiles(paths, flags)),
    question,
    saved.witness,
    saved.leaked,
  )
  const { valid, message } = verification
  const asked = Object.entries(question).filter((entry): entry is [string, string] => typeof entry[1] === 'string')
  if (flags.json) printJson({ ...verification, question })
  else {
    printLines([
      valid ? headline('VALID', 'green', message) : headline('INVALID', 'red', message),
      ...section('Question', table(asked.filter(([field]) => field !== 'snapshot'))),
    ])
  }
  process.exitCode = valid ? EXIT.done : EXIT.unsafe
}

/** An SELinux witness that was saved without its question claims to lead from its first context to its last type. */
function impliedQuestion(witness: readonly ClaimedStep[]): Question {
  const [first, last] = [witness[0]?.transition, witness.at(-1)?.transition]
  if (!first || !last) return {}
  const type = last.to.split(':')[2]
  // Where the start was a type, the processes are named after their contexts.
  const startsInType = Object.values(witness[0]?.args ?? {}).includes(first.from)
  const from = (startsInType && first.from.split(':')[2]) || first.from
  return { from, reach: type ?? last.to, semantics: type ? 'kernel' : 'types' }
}

/** A start or a target that is given replaces the saved one, whichever way that was put. */
function overridden({ from, snapshot, reach, access, ...saved }: Question, given: Question): Question {
  return {
    ...saved,
    ...((given.from ?? given.snapshot) === undefined && { from, snapshot }),
    ...((given.reach ?? given.access) === undefined && { reach, access }),
    ...given,
    ...(given.bools && { bools: { ...saved.bools, ...given.bools } }),
  }
}
