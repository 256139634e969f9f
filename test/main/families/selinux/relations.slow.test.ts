// Proofs under `control` trust the listings of its relations. Here each is compared with the relation's own test of a row.

import { expect, test } from 'vitest'
import { readPolicy } from '../../../../src/main/families/selinux/binary/read-policy'
import { controlModel, RELATIONS } from '../../../../src/main/families/selinux/control/model'
import { controlStages } from '../../../../src/main/families/selinux/control/system'
import { resolveGoal } from '../../../../src/main/families/selinux/questions/goal'
import { resolveScenario } from '../../../../src/main/families/selinux/questions/scenario'
import { RuleIndex } from '../../../../src/main/families/selinux/rules/rule-index'
import { findTable } from '../../../../src/shared/model/lookup'
import { seeded, times } from '../../../support/generators/random'
import { richAttackPolicy } from './random-attack-policy'

const CODES = ['interpreter', 'memfd', 'program', 'library', 'flaw', 'direct']
const SNAPSHOT = `u:r:d1 1 ? 00:00:00 one\nv:r:d2 2 ? 00:00:00 two
${['u:object_r:f0', 'v:object_r:f1', 'u:object_r:shell_exec'].map((label, at) => `-rwxr-xr-x. 1 root root ${label} 9 Jan 1 00:00 /bin/p${at}`).join('\n')}`

const plain = (name: string) => name.split(' ')[0]
const typeIn = (name: string) => plain(name).split(':')[2]

function product([first, ...rest]: string[][]): string[][] {
  if (!first) return [[]]
  const tails = product(rest)
  return first.flatMap((name) => tails.map((tail) => [name, ...tail]))
}

/** The systems that proofs are taken from, each with its views and all the names of their columns. */
function provingSystems(context, seed: number) {
  const index = new RuleIndex(readPolicy(richAttackPolicy(context, seed)))
  const question = { semantics: 'control', snapshot: seed % 4 === 3 ? SNAPSHOT : undefined } as const
  const scenario = resolveScenario(index, question, { needsStart: false })
  const aims = [{ reach: 'd3' }, { reach: 'user:v' }, { access: 'f0:file:write' }]
  const goals = new Map(aims.map((aim) => [JSON.stringify(aim), [resolveGoal(scenario, aim)]]))
  const systems = controlStages(scenario).all.map((stage) => stage())
  return systems
    .filter(({ precision }) => precision !== 'under')
    .map((system) => {
      const { kernel, names } = system
      const model = controlModel({ judge: system, lister: () => system }, goals)
      const running = kernel.domains().flatMap(kernel.running)
      const labels = scenario.present.values().flatMap((type) => [...kernel.contexts.all(type)])
      return {
        system,
        goals: [...goals.keys()],
        view: (name: string) => model.start.get(findTable(model, name)),
        running: running.map((each) => names.of(each)),
        labels: labels.map((each) => names.of(each)),
        isPermissive: (name: string) => kernel.db.permissive.has(names.read(name).type),
      }
    })
}

test('each listing has every row that can matter, and no other', { timeout: 300_000 }, (context) => {
  const compared = new Set<string>()
  for (const seed of times(16, (at) => at)) {
    const { below } = seeded(seed)
    for (const { system, view, running, labels, isPermissive } of provingSystems(context, seed)) {
      for (const under of ['none', 'booleans']) {
        const { kernel, withRequests } = system.under(under)
        const processes = kernel.domains().flatMap((type) => withRequests(type).map((each) => system.names.of(each)))
        for (const [name, { columns, listings }] of Object.entries(RELATIONS)) {
          const facts = view(name)
          const values = {
            from: processes,
            to: name === 'setconStep' ? processes : running,
            victim: running,
            file: labels,
            code: CODES,
          }
          const truth = product([...columns.map((column) => values[column]), [under]]).filter((row) => facts.has(row))
          const part = (row: readonly string[], column: string) => row[columns.indexOf(column as never)]
          const without = (row: string[], column: string) =>
            row.with(columns.indexOf(column as never), plain(part(row, column)))
          /** The exceptions that the listings give reasons for. */
          const matters = (row: string[], by?: string) => {
            const [from, to, code] = ['from', 'to', 'code'].map((column) => part(row, column))
            if (/exec|Transition/.test(name) && isPermissive(from)) return false
            if (name === 'setconStep' && by === 'from' && isPermissive(from)) return false
            const isRequestIdle = by !== 'from' && from && from !== plain(from) && facts.has(without(row, 'from'))
            if (/exec|Transition/.test(name) && isRequestIdle) return false
            if (name === 'mayTransition')
              return labels.some((file) => view('execStep').has([from, file, to, 'program', under]))
            return !(name === 'mayLoadModule' && code !== 'memfd' && facts.has([from, plain(from), 'memfd', under]))
          }
          /** What a command can tell of a row. */
          const gist = (row: readonly string[]) =>
            columns
              .map((column, at) => {
                const isAnyFile = name === 'execStep' || (name === 'mayLoadModule' && part(row, 'code') === 'flaw')
                if (column === 'victim' || (column === 'file' && isAnyFile)) return ''
                return column === 'file' && !system.isFine ? typeIn(row[at]) : row[at]
              })
              .join()

          for (const { by, finds } of listings) {
            const isGiven = (column: string) => column === by || column === 'code'
            const patterns = product([
              ...columns.map((column) => (isGiven(column) ? values[column] : [undefined])),
              [under],
            ])
            const refused = new Set([...processes, ...labels].filter(() => below(3) === 0))
            const isWanted = (each: string) => !refused.has(each)
            for (const pattern of patterns.filter((each) => Number.isFinite(facts.estimate(each)))) {
              const place = `seed ${seed}, ${system.precision}, ${name}(${pattern})`
              const listed = [...facts.match(pattern)]
              const needed = truth.filter(
                (row) => pattern.every((each, at) => !each || each === row[at]) && matters(row, by),
              )
              const missing = (rows, from) => {
                const gists = new Set(from.map(gist))
                return rows.filter((row) => !gists.has(gist(row)))
              }
              const narrowed = [...facts.matchWanted(pattern, columns.indexOf(finds), isWanted)]
              const faults = {
                false: [...listed, ...narrowed].filter((row) => !facts.has(row)),
                missing: missing(needed, listed),
                wanted: missing(
                  listed.filter((row) => isWanted(part(row, finds))),
                  narrowed,
                ),
                empty: facts.estimate(pattern) === 0 ? listed : [],
              }
              if (Object.values(faults).some((rows) => rows.length > 0))
                expect.fail(`${place}: ${JSON.stringify(faults)}`)
              if (needed.length > 0) compared.add(`${name} by ${by} ${part(pattern, 'code') ?? ''}`)
            }
          }
        }
      }
    }
  }
  const codes = {
    execStep: ['interpreter', 'memfd', 'library', 'flaw'],
    plantStep: ['direct', 'flaw'],
    awaitStep: ['direct', 'flaw'],
    mayLoadModule: ['memfd', 'program', 'flaw'],
  }
  const all = Object.entries(RELATIONS).flatMap(([name, { listings }]) =>
    listings.flatMap(({ by }) => (codes[name] ?? ['']).map((code) => `${name} by ${by} ${code}`)),
  )
  expect(compared).toEqual(new Set(all))
})

test('goals and permissions are listed for every process that has them', (context) => {
  let count = 0
  for (const seed of times(4, (at) => at)) {
    for (const { view, goals, running } of provingSystems(context, seed)) {
      const expectListed = (name: string, pattern: (string | undefined)[], values: string[]) => {
        const at = pattern.indexOf(undefined)
        const listed = [...view(name).match(pattern)].map((row) => row[at]).filter((each) => values.includes(each))
        const expected = values.filter((each) => view(name).has(pattern.with(at, each)))
        expect(new Set(listed), `${name}(${pattern})`).toEqual(new Set(expected))
        count += expected.length
      }
      for (const under of ['none', 'booleans']) {
        for (const goal of goals) expectListed('goal', [goal, undefined, under], running)
        for (const each of running) expectListed('goal', [undefined, each, under], goals)
        for (const type of ['f0', 'f1']) expectListed('granted', [undefined, type, 'file', 'write', under], running)
        for (const each of running)
          expectListed('granted', [each, undefined, 'file', 'write', under], ['f0', 'f1', 'f2'])
      }
    }
  }
  expect(count).toBeGreaterThan(100)
})
