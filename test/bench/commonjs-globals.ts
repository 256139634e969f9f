import { join } from 'node:path'
import { ROOT } from '../support/needs'

// The workbench is built as CommonJS, and finds its files by these. Import this before it.
Object.assign(globalThis, { __dirname: join(ROOT, 'out/main'), __filename: join(ROOT, 'out/main/cli.js') })
