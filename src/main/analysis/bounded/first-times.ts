import type { Budget } from '../core/budget'
import type { StoredFact } from '../core/relations'
import type { Circuit } from './circuit'
import type { Ground, Grounding } from './ground'
import type { SatLiteral } from './minisat'

/** That `earlier` first changes strictly before `later` does, if the literal holds. */
interface Edge {
  readonly earlier: StoredFact
  readonly later: StoredFact
  readonly isRequired: SatLiteral
  /** The first changes that require it. */
  readonly causes: Set<SatLiteral>
}

/**
 * Whether there may be a run of any length that ends in a leak. Any run says which facts ever change, and which
 * action changes each one first; and those first changes come in some order. So where no such choice is free
 * of cycles, there is no run. Cycles are forbidden as they come up.
 */
export function mayBeOrdered({ actions, goal }: Grounding, circuit: Circuit): boolean {
  const { solver, truth } = circuit
  const changes = new Map<StoredFact, { ever: SatLiteral; causes: SatLiteral[] }>()
  const changeOf = (fact: StoredFact): { ever: SatLiteral; causes: SatLiteral[] } => {
    if (!changes.has(fact)) changes.set(fact, { ever: solver.variable(), causes: [] })
    return changes.get(fact) as { ever: SatLiteral; causes: SatLiteral[] }
  }
  const restorable = new Set(
    actions.flatMap((action) =>
      action.changes.flatMap(({ fact, positive }) => (positive === fact.present ? fact : [])),
    ),
  )
  const mayHold = (fact: StoredFact, positive: boolean): SatLiteral =>
    positive === fact.present ? truth : changeOf(fact).ever

  // One edge for each pair, whatever requires it, so that a cycle is forbidden once and not for each choice of causes.
  const edges = new Map<string, Edge>()
  const order = (earlier: StoredFact, later: StoredFact, cause: SatLiteral): void => {
    const key = `${earlier.id} ${later.id}`
    const edge = edges.get(key) ?? { earlier, later, isRequired: solver.variable(), causes: new Set() }
    edges.set(key, edge)
    edge.causes.add(cause)
    solver.add([-cause, edge.isRequired])
  }
  for (const { pre, changes: own } of actions) {
    for (const { fact, positive, when } of own) {
      if (positive === fact.present) continue
      const cause = solver.variable()
      changeOf(fact).causes.push(cause)
      for (const part of [pre, when]) solver.add([-cause, circuit.formula(part, mayHold)])
      for (const needed of [pre, when].flatMap(conjuncts)) {
        if (needed.positive !== needed.fact.present) order(needed.fact, fact, cause)
        else if (!restorable.has(needed.fact) && !own.some((each) => each.fact === needed.fact)) {
          order(fact, needed.fact, cause)
        }
      }
    }
  }
  // What can never be undone is at the end as it has ever been.
  const atEnd = circuit.formula(goal, (fact, positive) =>
    positive === fact.present && !restorable.has(fact) ? -changeOf(fact).ever : mayHold(fact, positive),
  )
  for (const { ever, causes } of changes.values()) solver.add([-ever, ...causes])

  const all = [...edges.values()]
  const forbidCycles = (paths: readonly Edge[], closing: readonly Edge[]): boolean => {
    const cycles = cyclesAmong(paths, closing, solver.budget)
    for (const cycle of cycles) solver.add(cycle.map(({ isRequired }) => -isRequired))
    return cycles.length > 0
  }
  // What contradicts an order that every choice has would otherwise come up in countless variations.
  const isSure = ({ earlier, later, causes }: Edge): boolean =>
    [earlier, later].some((fact) => changes.get(fact)?.causes.every((cause) => causes.has(cause)))
  forbidCycles(all.filter(isSure), all)
  for (let holds = solver.solve(atEnd); holds; holds = solver.solve(atEnd)) {
    const required = all.filter(({ isRequired }) => holds(isRequired))
    if (!forbidCycles(required, required)) return true
  }
  return false
}

function conjuncts(ground: Ground): Extract<Ground, { kind: 'fact' }>[] {
  if (typeof ground === 'boolean' || ground.kind === 'or') return []
  return ground.kind === 'fact' ? [ground] : ground.parts.flatMap(conjuncts)
}

function grouped(edges: readonly Edge[], end: 'earlier' | 'later'): Map<StoredFact, Edge[]> {
  const groups = new Map<StoredFact, Edge[]>()
  for (const edge of edges) if (!groups.get(edge[end])?.push(edge)) groups.set(edge[end], [edge])
  return groups
}

/** For each closing edge that is on no cycle so far, the shortest that it makes with edges of `paths`. */
function cyclesAmong(paths: readonly Edge[], closing: readonly Edge[], budget: Budget): Edge[][] {
  const outgoing = grouped(paths, 'earlier')
  const cycles: Edge[][] = []
  const used = new Set<Edge>()
  for (const [start, incoming] of grouped(closing, 'later')) {
    const arrivals = new Map<StoredFact, Edge | undefined>([[start, undefined]])
    for (const fact of arrivals.keys()) {
      for (const edge of outgoing.get(fact) ?? []) if (!arrivals.has(edge.later)) arrivals.set(edge.later, edge)
    }
    budget.tick(arrivals.size >> 3)
    for (const edge of incoming) {
      if (used.has(edge) || !arrivals.has(edge.earlier)) continue
      const cycle: Edge[] = []
      for (let last: Edge | undefined = edge; last; last = arrivals.get(last.earlier)) cycle.push(last)
      for (const each of cycle) used.add(each)
      cycles.push(cycle)
    }
  }
  return cycles
}
