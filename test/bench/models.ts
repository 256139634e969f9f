import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ARBAC_CASES } from '../support/arbac-cases'
import { WORKLOADS, type Workload } from '../support/generators/workloads'
import { CASES } from '../support/needs'
import { type Measurement, measure, outcome, resultOf } from './measure'
import { leakpath, race, raceTable } from './race'
import { isWanted, type Settings } from './settings'

const LARGE_BYTES = 100_000

interface Row extends Omit<Workload, 'text'> {
  group: string
  text?: Workload['text']
  path?: string
  flags?: string[]
  steps?: number
}

function realCases(): Row[] {
  if (!existsSync(CASES)) console.log('\nThe public ARBAC policies are left out: LEAKPATH_CASES names no folder.')
  return (existsSync(CASES) ? ARBAC_CASES : []).map((each) => {
    const name = `${each.name}.arbac`
    return { ...each, group: 'arbac', name, path: join(CASES, 'arbac', name), seconds: 0.4, megabytes: 300 }
  })
}

/** Each says in its first line which verdict is right. */
function labelledModels(group: string, unsafeSeconds: number): Row[] {
  const folder = join(CASES, group)
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => /\.(acm|arbac)$/.test(name)) : []
  return files.flatMap((file) => {
    const path = join(folder, file)
    const expected = [
      ...readFileSync(path, 'utf8')
        .split(' : ')[0]
        .matchAll(/(\w+)=(safe|unsafe)/g),
    ]
    return expected.map(([, leak, verdict]) => ({
      group,
      name: `${file}${expected.length > 1 ? ` ${leak}` : ''}`,
      path,
      flags: ['--leak', leak],
      verdict: verdict as Row['verdict'],
      seconds: verdict === 'safe' ? 5 : unsafeSeconds,
    }))
  })
}

/** The large unsafe ones, for the paper's algorithm alone. */
function withDepSearch(rows: Row[]): Row[] {
  return rows
    .filter(({ verdict, path }) => verdict === 'unsafe' && statSync(path).size > LARGE_BYTES)
    .map((row) => ({
      ...row,
      group: 'depsearch',
      flags: [...row.flags, '--strategy', 'depsearch'],
      seconds: 10,
      megabytes: 500,
    }))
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
export function benchModels(settings: Settings): string[] {
  const { seed, limit, baselineLimit, folder } = settings
  const organisations = labelledModels('organisations', 3)
  const all: Row[] = [
    ...realCases(),
    ...labelledModels('models', 2),
    ...organisations,
    ...withDepSearch(organisations),
    ...WORKLOADS.map((workload) => ({ ...workload, group: 'workloads' })),
  ]
  const print = raceTable(
    settings,
    'Model',
    'leakpath check',
    'Target',
    ...(baselineLimit ? ['depsearch', 'Breadth-first'] : []),
  )
  const wrong = all.filter((row) => {
    if (!isWanted(settings, row.group, row.name)) return false
    const path = row.path ?? join(folder, row.name)
    if (row.text) writeFileSync(path, row.text(seed))
    const check = (seconds: number) => ['check', path, '--timeout', String(seconds), ...(row.flags ?? [])]
    const raced = race(settings, check(limit), { killAfter: limit + 5 })
    const plain = [process.execPath, join(folder, 'probe.mjs'), 'breadth-first', path, String(baselineLimit)]
    const depSearch = leakpath([
      ...check(baselineLimit),
      ...(row.group === 'depsearch' ? [] : ['--strategy', 'depsearch']),
    ])
    const baselines = baselineLimit ? [measure(depSearch, baselineLimit + 5), measure(plain, baselineLimit + 1)] : []
    if (row.text) rmSync(path)
    print(raced, `${row.group}/${row.name}`, outcome(raced.ours), judge(row, raced.ours), ...baselines.map(outcome))
    return [...raced.all, ...baselines].some((run) => ![row.verdict, 'unknown'].includes(resultOf(run).verdict))
  })
  return wrong.map(({ group, name }) => `${group}/${name}`)
}
