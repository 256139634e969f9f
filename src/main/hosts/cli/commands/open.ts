import { existsSync } from 'node:fs'
import type { Command } from 'commander'
import { InputError } from '../../../../shared/api/input-error'
import { addJsonFlag, examples, type JsonFlag } from '../flags'

export function addOpen(program: Command): void {
  const command = program
    .command('open', { isDefault: true })
    .summary('open the workbench (the default)')
    .description('Open the workbench in a window, or serve it to a browser where there can be no window.')
    .argument('[file...]', 'a policy to import, or the files that together are one')
    .option('--db <file>', 'the database of projects (default: in your data folder)')
    .addHelpText('after', examples('leakpath', 'leakpath open policy.33'))
    .action(async (files: string[], flags: JsonFlag & { db?: string }) => {
      await refuseUnknownCommand(program, files[0])
      const { openWorkbench } = await import('../../launch')
      await openWorkbench({ files, ...flags })
    })
  addJsonFlag(command)
}

/** A misspelt command arrives here as the first file. */
async function refuseUnknownCommand(program: Command, first: string | undefined): Promise<void> {
  if (first === undefined || program.args[0] === 'open' || existsSync(first)) return
  const { suggest } = await import('../../../../shared/language/suggest')
  const [close] = suggest(
    first,
    program.commands.map((command) => command.name()),
  )
  throw new InputError(`${first} is neither a command nor a file. ${close ? `Did you mean ${close}?` : 'Try --help.'}`)
}
