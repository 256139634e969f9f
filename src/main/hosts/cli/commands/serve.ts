import type { Command } from 'commander'
import { addJsonFlag, examples, type JsonFlag, wholeNumber } from '../flags'

const HELP = examples('leakpath serve', 'leakpath serve --port 8700 --db audit.db policy.33')

export function addServe(program: Command): void {
  const command = program
    .command('serve')
    .summary('serve the workbench to a browser on this machine')
    .description('Serve the workbench on 127.0.0.1 and print its URL, token included. Ctrl-C stops it.')
    .argument('[file...]', 'a policy to import, or the files that together are one')
    .option('--port <n>', 'the port (default: any free one)', wholeNumber(0, 65535))
    .option('--db <file>', 'the database of projects (default: in your data folder)')
    .addHelpText('after', HELP)
    .action(async (files: string[], flags: JsonFlag & { port?: number; db?: string }) => {
      const { serveWorkbench } = await import('../../launch')
      await serveWorkbench({ files, ...flags })
    })
  addJsonFlag(command)
}
