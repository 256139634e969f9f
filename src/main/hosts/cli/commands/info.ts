import type { Command } from 'commander'
import { openPolicy } from '../../../operations/open/open-policy'
import { addJsonFlag, examples, type JsonFlag } from '../flags'
import { infoReport } from '../reports/info'
import { addTableFlags, readPolicyFiles, type TableFlags } from '../table-flags'
import { printJson, printLines } from '../terminal'

export function addInfo(program: Command): void {
  const command = program
    .command('info')
    .summary('show what a file holds')
    .description('Show what a policy or a model holds. This also checks it for errors.')
    .argument('<file...>', 'a policy, or the files that together are one')
    .addHelpText('after', examples('leakpath info model.acm state.acm', 'leakpath info policy.33 --json'))
    .action(info)
  addTableFlags(command)
  addJsonFlag(command)
}

async function info(paths: string[], flags: TableFlags & JsonFlag): Promise<void> {
  const held = (await openPolicy(await readPolicyFiles(paths, flags))).info()
  if (flags.json) printJson(held)
  else printLines(infoReport(held))
}
