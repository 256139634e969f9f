import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { build } from 'vite'
import { ROOT } from '../support/needs'
import { benchAudit } from './audit'
import { benchDiff } from './diff'
import { earlierBuild } from './earlier-build'
import { benchHistory } from './history'
import { benchKubernetes } from './kubernetes'
import { benchListings } from './listings'
import { benchManyUsers } from './many-users'
import { benchModels } from './models'
import { benchSelinux } from './selinux'

const OPTIONS = {
  runs: { type: 'string', default: '3' },
  seed: { type: 'string', default: '1' },
  limit: { type: 'string', default: '30' },
  'baseline-limit': { type: 'string', default: '0' },
  against: { type: 'string' },
  'against-limit': { type: 'string', default: '5' },
} as const

/**
 * npm run bench -- [PATTERN…] [--runs N] [--seed N] [--limit SECONDS] [--baseline-limit SECONDS]
 *   [--against COMMIT|FOLDER|none] [--against-limit SECONDS]
 *
 * A pattern is tried on `GROUP/NAME`. The groups are arbac, models, organisations, depsearch, workloads, users,
 * selinux, kubernetes, listings and history.
 */
export async function main(args: string[]) {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true })
  const folder = mkdtempSync(join(tmpdir(), 'leakpath-bench-'))
  try {
    const settings = {
      pattern: new RegExp(positionals.join('|'), 'i'),
      runs: Number(values.runs),
      seed: Number(values.seed),
      limit: Number(values.limit),
      baselineLimit: Number(values['baseline-limit']),
      earlier: earlierBuild(values.against, folder),
      earlierLimit: Number(values['against-limit']),
      folder,
    }
    await buildProbe(folder)
    console.log(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0].model}.`)
    console.log(`Whole processes: median wall time of ${settings.runs}, peak memory, witness length in brackets.`)
    if (settings.earlier)
      console.log(`In turns with ${settings.earlier.name}. Ratio is this build's time divided by that one's.`)
    if (settings.baselineLimit) console.log(`Baselines run once, for at most ${settings.baselineLimit} s.`)
    const wrong = [
      ...benchModels(settings),
      ...benchManyUsers(settings),
      ...benchSelinux(settings),
      ...benchDiff(settings),
      ...benchAudit(settings),
      ...benchKubernetes(settings),
      ...(await benchListings(settings)),
    ]
    await benchHistory(settings)
    if (wrong.length > 0) console.error(`\nWRONG VERDICT OR CRASH: ${wrong.join(', ')}`)
    process.exitCode = wrong.length > 0 ? 1 : 0
  } finally {
    rmSync(folder, { recursive: true })
  }
}

function buildProbe(outDir: string) {
  const output = { entryFileNames: 'probe.mjs', chunkFileNames: '[name]-[hash].mjs' }
  return build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr: join(ROOT, 'test/bench/probe.ts'), outDir, rollupOptions: { output } },
  })
}
