// What scripts may rely on in a build's command line. To record a release's:
//   node scripts/run-ts.mjs test/main/hosts/cli/released/surface.ts PATH/TO/THAT/bin/leakpath.js
import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

export const RECORD = 'test/fixtures/released/command-line.json'

const SHOP = 'webshop.33 --from webshop_t'
/** In order: some read what others wrote. What follows `>` receives the output. */
const CALLS = [
  'check selx.acm --shortest --seed 3 --timeout 50 --max-memory 1000 > model.json',
  'check hru-mended.acm',
  'check hru-flawed.acm --leak internReadsSalaries --strategy depsearch --report a.html --report a.svg --report a.csv',
  'check selx.acm --exclude relabel --project Nightly --db a.db',
  'check shop.arbac > arbac.json',
  'check shop.arbac roles.csv --into UA --layout rows --header 1 --columns User,Role --separator comma --replace',
  `check ${SHOP} --reach sysadm_t > policy.json`,
  `check ${SHOP} --reach dbadm_t`,
  `check ${SHOP} --reach dbadm_t --bool webshop_can_migrate=on`,
  `check ${SHOP} --reach sysadm_t --semantics types --booleans any --exclude deploy_t`,
  `check ${SHOP} --access shell_exec_t:file:execute --semantics kernel`,
  'check webshop.33 --snapshot ps.txt --reach sysadm_t',
  'check webshop.33 --suite audit.suite --junit a.xml --sarif a.sarif',
  `reach ${SHOP}`,
  'reach webshop.33 --to sysadm_t',
  'diff hru-mended.acm hru-flawed.acm --max-rules 5 --report b.html',
  'diff hru-flawed.acm hru-mended.acm --leak internReadsSalaries',
  `diff webshop.33 ${SHOP}`,
  'repair hru-flawed.acm --since hru-mended.acm',
  'repair shop.arbac',
  `repair ${SHOP} --reach sysadm_t --report c.html`,
  'info selx.acm',
  'info shop.arbac',
  'info webshop.33',
  'tailor selx.acm',
  'tailor selx.acm --definition cl --simple',
  `tailor ${SHOP} --reach sysadm_t`,
  'verify selx.acm --result model.json',
  'verify selx.acm --result model.json --exclude relabel',
  'verify shop.arbac --result arbac.json',
  'verify webshop.33 --result policy.json',
  'export shop.arbac --format acm --out written',
  'export selx.acm --format pddl --max-created 4 --out written',
  `export ${SHOP} --reach sysadm_t --format dot --out written`,
]

export interface Surface {
  /** By command. */
  flags: Record<string, string[]>
  calls: Record<string, { status: number | null; keys: string[] }>
  /** The files that `>` made. */
  saved: Record<string, string>
}

/** Each path into the document, with the type at its end. */
function keysOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => keysOf(each, `${path}[]`))
  if (value === null || typeof value !== 'object') return [`${path} ${value === null ? value : typeof value}`]
  return Object.entries(value).flatMap(([key, each]) => keysOf(each, `${path}.${key}`))
}

/** With `given`, later calls read those files in place of this build's own output. */
export function surfaceOf(bin: string, given: Surface['saved'] = {}): Surface {
  const cwd = mkdtempSync(join(tmpdir(), 'leakpath-surface-'))
  const run = (...args: string[]) => spawnSync(process.execPath, [resolve(bin), ...args], { cwd, encoding: 'utf8' })
  const surface: Surface = { flags: {}, calls: {}, saved: {} }
  try {
    cpSync('test/fixtures/released/inputs', cwd, { recursive: true })
    for (const [command] of run('--help').stdout.matchAll(/(?<=^ {2})\w+(?= \[options\])/gm))
      surface.flags[command] = run(command, '--help').stdout.match(/(?<=^ {2})--[\w-]+/gm) ?? []
    for (const call of CALLS) {
      const [words, file] = call.split(' > ')
      const { status, stdout, stderr } = run(...words.split(' '), '--json')
      if (!stdout) throw new Error(`${call}: ${stderr}`)
      surface.calls[words] = { status, keys: [...new Set(keysOf(JSON.parse(stdout)))] }
      if (!file) continue
      surface.saved[file] = given[file] ?? JSON.stringify(JSON.parse(stdout))
      writeFileSync(join(cwd, file), surface.saved[file])
    }
    return surface
  } finally {
    rmSync(cwd, { recursive: true })
  }
}

export function recorded(): Surface {
  return JSON.parse(readFileSync(RECORD, 'utf8'))
}

export function main([bin]: string[]) {
  writeFileSync(RECORD, `${JSON.stringify(surfaceOf(bin), null, 2)}\n`)
}
