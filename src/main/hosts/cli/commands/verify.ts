import type { Command } from 'commander'
import type { Question } from '../../../../shared/api/question'
import { QUESTION_FIELDS } from '../../../../shared/families/together'
import { readFile } from '../../../input/read-files'
import { openPolicy } from '../../../operations/open/open-policy'
import { EXIT } from '../exit-codes'
import { addJsonFlag, examples, type JsonFlag } from '../flags'
import { addQuestionFlags, type QuestionFlags, questionOf } from '../question-flags'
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
  const policy = await openPolicy(await readPolicyFiles(paths, flags))
  const question = overridden(saved.question ?? policy.impliedQuestion?.(saved.witness) ?? {}, questionOf(flags))
  const verification = verify(policy, question, saved.witness, saved.leaked)
  const { valid, message } = verification
  const asked = QUESTION_FIELDS.flatMap(([name, { type }]) => {
    const value = question[name]
    return typeof value === 'string' && type !== 'listing' ? [[name, value] as const] : []
  })
  if (flags.json) printJson({ ...verification, question })
  else {
    printLines([
      valid ? headline('VALID', 'green', message) : headline('INVALID', 'red', message),
      ...section('Question', table(asked)),
    ])
  }
  process.exitCode = valid ? EXIT.done : EXIT.unsafe
}

/** A start or a target that is given replaces the saved one, whichever way that was put. */
function overridden(saved: Question, given: Question): Question {
  const replaced = new Set(QUESTION_FIELDS.map(([name, { part }]) => name in given && part))
  const fields = QUESTION_FIELDS.map(([name, { type, part }]) => {
    const kept = part && replaced.has(part) ? undefined : saved[name]
    const isMerged = type === 'switches' && name in given
    return [name, isMerged ? Object.assign({}, kept, given[name]) : (given[name] ?? kept)]
  })
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined))
}
