import { InputError } from '../../shared/api/input-error'
import { NO_NAMES, printMembership } from '../../shared/language/print-formula'
import { holds } from '../../shared/model/evaluate'
import { FactList, type Facts, NO_FACTS, rowKey } from '../../shared/model/facts'
import { allTables, startRows, withStart } from '../../shared/model/lookup'
import type { Fact, Model, Table } from '../../shared/model/model'
import { replay } from '../../shared/model/replay'
import { State } from '../../shared/model/state'
import type { Problem } from './policy'
import type { Finding } from './rulebook'

/** Taking a member from a set or a value from a function would leave other facts dangling. */
export function isCuttable({ component }: Table): boolean {
  return component.shape === 'relation' || component.shape === 'setMap'
}

/** As a clause: `read in acm(alice, report)`. */
export function printFact({ table, row }: Fact): string {
  const terms = row.map((name) => ({ kind: 'element', name }) as const)
  return printMembership(table, terms, NO_NAMES).join(' in ')
}

/** Without the spaces outside quotes. */
export function squeezed(clause: string): string {
  return clause.replace(/("(?:[^"\\]|\\.)*")|\s+/g, '$1')
}

export function findFact(model: Model, text: string): Fact | undefined {
  const wanted = squeezed(text)
  const mayBeIn = (name: string): boolean => text.includes(name) || /\W/.test(name)
  for (const table of allTables(model).filter((each) => isCuttable(each) && mayBeIn(each.component.name))) {
    for (const row of startRows(model, table)) {
      if (row.every(mayBeIn) && squeezed(printFact({ table, row })) === wanted) return { table, row }
    }
  }
  return undefined
}

export function withoutFacts(whole: Model, texts: readonly string[] = []): Model {
  if (texts.length === 0) return whole
  const facts = texts.map((text) => {
    const fact = findFact(whole, text)
    if (fact) return fact
    throw new InputError(
      `The start state of ${whole.name} has no fact "${text}". Write it as a clause, such as "read in acm(alice, report)" or "(alice, admin) in ua".`,
    )
  })
  const model = withStart(
    whole,
    [...new Set(facts.map(({ table }) => table))].map((table) => {
      const gone = new Set(facts.filter((fact) => fact.table === table).map(({ row }) => row))
      return [table, new FactList([...startRows(whole, table)].filter((row) => !gone.has(row)))]
    }),
  )
  const broken = model.constraints.find(({ formula }) => !holds(formula, State.start(model)))
  if (broken)
    throw new InputError(`Without ${texts.join(' and ')}, the start state breaks the constraint ${broken.name}.`)
  return model
}

function replayOn(problem: Problem, { witness = [], leaked }: Finding, view: (facts: Facts, table: Table) => Facts) {
  const { model, leak } = problem
  const views = allTables(model).map((table) => [table, view(model.start.get(table) ?? NO_FACTS, table)] as const)
  return replay(withStart(model, views), leak, witness, leaked)
}

/** The facts that a replay looks for in the start state, whether it finds them or not. */
export function factsAskedFor(problem: Problem, finding: Finding): Fact[] {
  const asked = new Map<string, Fact>()
  replayOn(problem, finding, (facts, table) => {
    const note = (row: readonly string[]) => asked.set(rowKey([table.component.name, ...row]), { table, row })
    return {
      estimate: (pattern) => facts.estimate(pattern),
      has: (row) => note(row) && facts.has(row),
      match(pattern) {
        const rows = [...facts.match(pattern)]
        if (pattern[0] !== undefined) rows.forEach(note)
        return rows
      },
    }
  })
  return [...asked.values()]
}

/** The index of the step that fails without the facts; the witness's length where only the leak does. */
export function stepNeeding(problem: Problem, finding: Finding, gone: readonly Fact[]): number | undefined {
  const outcome = replayOn(problem, finding, (facts, table) => {
    const keys = new Set(gone.flatMap((fact) => (fact.table === table ? rowKey(fact.row) : [])))
    const isOther = (row: readonly string[]): boolean => !keys.has(rowKey(row))
    if (keys.size === 0) return facts
    return {
      estimate: (pattern) => facts.estimate(pattern),
      has: (row) => isOther(row) && facts.has(row),
      match: (pattern) => [...facts.match(pattern)].filter(isOther),
    }
  })
  if (outcome.valid) return undefined
  return outcome.failedStep ? outcome.failedStep - 1 : (finding.witness?.length ?? 0)
}

/**
 * Those of the facts that the witness cannot do without, each with the step that needs it. In a large model a replay
 * looks at thousands and needs a handful, so they are left out by halves (group testing). Nothing where that takes
 * more replays than allowed.
 */
export function neededFacts(
  problem: Problem,
  finding: Finding,
  facts: readonly Fact[],
  mostReplays: number,
): { fact: Fact; step: number }[] | undefined {
  const needed: { fact: Fact; step: number }[] = []
  const groups = facts.length > 0 ? [facts] : []
  for (let replays = 0, group = groups.pop(); group; group = groups.pop()) {
    if (++replays > mostReplays) return undefined
    const step = stepNeeding(problem, finding, group)
    if (step === undefined) continue
    const half = group.length >> 1
    if (half === 0) needed.push({ fact: group[0] as Fact, step })
    else groups.push(group.slice(half), group.slice(0, half))
  }
  return needed
}
