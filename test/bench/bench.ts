import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { build } from 'vite'
import { ROOT } from '../support/needs'
import { benchAudit } from './audit'
import { benchDiff } from './diff'
import { benchHistory } from './history'
import { benchKubernetes } from './kubernetes'
import { benchModels } from './models'
import { benchSelinux } from './selinux'

const OPTIONS = {
  runs: { type: 'string', default: '3' },
  seed: { type: 'string', default: '1' },
  limit: { type: 'string', default: '30' },
  'baseline-limit': { type: 'string', default: '3' },
} as const

/** npm run bench -- [PATTERN] [--runs N] [--seed N] [--limit SECONDS] [--baseline-limit SECONDS] */
export async function main(args: string[]) {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true })
  const folder = mkdtempSync(join(tmpdir(), 'leakpath-bench-'))
  const settings = {
    pattern: new RegExp(positionals.join('|'), 'i'),
    runs: Number(values.runs),
    seed: Number(values.seed),
    limit: Number(values.limit),
    baselineLimit: Number(values['baseline-limit']),
    folder,
  }
  try {
    await buildProbe(folder)
    console.log(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0].model}.`)
    console.log(`Whole processes: median wall time of ${settings.runs}, peak memory, witness length in brackets.`)
    console.log(`Baselines run once, for at most ${settings.baselineLimit} s.`)
    const wrong = [
      ...benchModels(settings),
      ...benchSelinux(settings),
      ...benchDiff(settings),
      ...benchAudit(settings),
      ...benchKubernetes(settings),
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
