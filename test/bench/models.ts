import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ARBAC_CASES } from '../support/arbac-cases'
import { times } from '../support/generators/random'
import { WORKLOADS, type Workload } from '../support/generators/workloads'
import { CASES } from '../support/needs'
import { cost, type Measurement, measure, median, printHeader, printRow, resultOf } from './measure'
import { CHECK, type Settings } from './settings'

interface Row extends Omit<Workload, 'text'> {
  text?: Workload['text']
  path?: string
  flags?: string[]
  steps?: number
}

function realCases(): Row[] {
  if (!existsSync(CASES)) console.log('\nThe public ARBAC policies are left out: LEAKPATH_CASES names no folder.')
  return (existsSync(CASES) ? ARBAC_CASES : []).map((each) => {
    const name = `${each.name}.arbac`
    return { ...each, name, path: join(CASES, 'arbac', name), seconds: 0.4, megabytes: 300 }
  })
}

/** Each says in its first line which verdict is right. */
function realisticModels(): Row[] {
  const folder = join(CASES, 'models')
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => /\.(acm|arbac)$/.test(name)) : []
  return files.flatMap((file) => {
    const path = join(folder, file)
    const expected = [
      ...readFileSync(path, 'utf8')
        .split(' : ')[0]
        .matchAll(/(\w+)=(safe|unsafe)/g),
    ]
    return expected.map(([, leak, verdict]) => ({
      name: `models/${file}${expected.length > 1 ? ` ${leak}` : ''}`,
      path,
      flags: ['--leak', leak],
      verdict: verdict as Row['verdict'],
      seconds: verdict === 'safe' ? 5 : 2,
    }))
  })
}

function outcome(run: Measurement) {
  const { verdict, witness } = resultOf(run)
  return `${verdict}${witness ? ` (${witness.length})` : ''}, ${cost(run)}`
}

function judge({ verdict, seconds, megabytes, steps }: Row, run: Measurement) {
  const result = resultOf(run)
  const misses = [
    result.verdict !== verdict && 'verdict',
    result.witness?.length > steps && 'length',
    run.seconds > seconds && 'time',
    run.megabytes > megabytes && 'memory',
  ].filter(Boolean)
  const target = [`${seconds} s`, megabytes && `${megabytes} MB`, steps && `${steps} steps`].filter(Boolean).join(', ')
  return `${target}: ${misses.length > 0 ? `MISSED (${misses.join(', ')})` : 'met'}`
}

/** Returns the names of the rows for which some strategy gave a wrong verdict or failed. */
export function benchModels({ pattern, runs, seed, limit, baselineLimit, folder }: Settings): string[] {
  const all: Row[] = [...realCases(), ...realisticModels(), ...WORKLOADS]
  const rows = all.filter(({ name }) => pattern.test(name))
  if (rows.length === 0) return []
  printHeader('Model', 'auto', 'Target', ...(baselineLimit ? ['depsearch', 'Breadth-first'] : []))
  const wrong = rows.filter((row) => {
    const path = row.path ?? join(folder, row.name)
    if (row.text) writeFileSync(path, row.text(seed))
    const check = (seconds: number, ...flags: string[]) =>
      measure([...CHECK, path, '--timeout', String(seconds), ...(row.flags ?? []), ...flags], seconds + 5)
    const first = check(limit)
    const repeats = resultOf(first).verdict === 'unknown' ? [] : times(runs - 1, () => check(limit))
    const auto = median([first, ...repeats])
    const plain = [process.execPath, join(folder, 'probe.mjs'), 'breadth-first', path, String(baselineLimit)]
    const baselines = baselineLimit
      ? [check(baselineLimit, '--strategy', 'depsearch'), measure(plain, baselineLimit + 1)]
      : []
    if (row.text) rmSync(path)
    printRow(row.name, outcome(auto), judge(row, auto), ...baselines.map(outcome))
    return [first, ...repeats, ...baselines].some((run) => ![row.verdict, 'unknown'].includes(resultOf(run).verdict))
  })
  return wrong.map(({ name }) => name)
}
