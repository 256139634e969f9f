import { Command, CommanderError } from 'commander'
import { version } from '../../../../package.json'
import { InputError } from '../../../shared/api/input-error'
import { READABLE_POLICIES } from '../../../shared/families/together'
import { addAudit } from './commands/audit'
import { addCheck } from './commands/check'
import { addDiff } from './commands/diff'
import { addExport } from './commands/export'
import { addInfo } from './commands/info'
import { addOpen } from './commands/open'
import { addReach } from './commands/reach'
import { addRepair } from './commands/repair'
import { addServe } from './commands/serve'
import { addTailor } from './commands/tailor'
import { addVerify } from './commands/verify'
import { addWho } from './commands/who'
import { EXIT } from './exit-codes'
import { examples, type RunFlags } from './flags'
import { rerunIfHeapIsSmall } from './memory/larger-heap'
import { refuseRepeatedFlags } from './repeated-flags'
import { printError, stderr, stdout } from './terminal'

const CLOSING_HELP = `${examples(
  'leakpath audit policy.33',
  'leakpath check model.acm',
  'leakpath check policy.33 --from user_t --reach sysadm_t',
  'leakpath check --help',
)}

A file's kind is found from its content:
${READABLE_POLICIES.map((kind) => `  ${kind}`).join('\n')}
  a table, which adds to the start state of the policy beside it

Exit codes: 0 safe or done, 1 unsafe, 2 bad input or usage, 3 unknown.`

function createProgram(): Command {
  const program = new Command('leakpath')
    .description('Can this right ever leak, and how? Safety analysis for access control policies.')
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: stdout.write, writeErr: stderr.write })
    .showHelpAfterError('Add --help for usage and examples.')
    .addHelpText('after', CLOSING_HELP)
    .hook('preAction', async (_, command) => {
      const { maxMemory } = command.opts<RunFlags>()
      if (maxMemory !== undefined) await rerunIfHeapIsSmall(maxMemory)
    })
  addAudit(program)
  addCheck(program)
  addWho(program)
  addReach(program)
  addDiff(program)
  addRepair(program)
  addInfo(program)
  addTailor(program)
  addVerify(program)
  addExport(program)
  addOpen(program)
  addServe(program)
  refuseRepeatedFlags(program)
  return program
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput
  if (error instanceof InputError) {
    printError(error.message)
    return EXIT.badInput
  }
  printError(`Leakpath has failed, through no fault of the input.\n${error instanceof Error ? error.stack : error}`)
  return EXIT.internalError
}

process.on('uncaughtException', (error) => process.exit(report(error)))
// Left with nothing to wait for, Node would exit with 0, which reads as "safe".
const unfinished = (): never => process.exit(report(new Error('The command ended without an answer.')))
process.on('beforeExit', unfinished)
createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = report(error)
  })
  .finally(() => process.off('beforeExit', unfinished))
