// Runs a TypeScript file, which Node 20 cannot do alone: node scripts/run-ts.mjs FILE [ARGUMENT…]
import { resolve } from 'node:path'
import { runnerImport } from 'vite'

const [file = ''] = process.argv.splice(2, 1)
const { module } = await runnerImport(resolve(file), { configFile: false })
await /** @type {{ main(args: string[]): unknown }} */ (module).main(process.argv.slice(2))
