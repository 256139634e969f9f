import type { Fact } from '../core/relations'
import type { Circuit } from './circuit'
import type { Ground, Grounding } from './ground'
import type { SatLiteral } from './minisat'

/** That `earlier` first changes strictly before `later` does, if the literal holds. */
interface Edge {
  readonly earlier: Fact
  readonly later: Fact
  readonly cause: SatLiteral
}

/**
 * Whether there may be a run of any length that ends in a leak. Any run says which facts ever change, and which
 * action changes each one first; and those first changes come in some order. So where no such choice is free
 * of cycles, there is no run. Cycles are forbidden as they come up.
 */
export function mayBeOrdered({ actions, goal }: Grounding, circuit: Circuit): boolean {
  const { solver, truth } = circuit
  const changes = new Map<Fact, { ever: SatLiteral; causes: SatLiteral[] }>()
  const changeOf = (fact: Fact): { ever: SatLiteral; causes: SatLiteral[] } => {
    if (!changes.has(fact)) changes.set(fact, { ever: solver.variable(), causes: [] })
    return changes.get(fact) as { ever: SatLiteral; causes: SatLiteral[] }
  }
  const restorable = new Set(
    actions.flatMap((action) =>
      action.changes.flatMap(({ fact, positive }) => (positive === fact.present ? fact : [])),
    ),
  )
  const mayHold = (fact: Fact, positive: boolean): SatLiteral =>
    positive === fact.present ? truth : changeOf(fact).ever

  const edges: Edge[] = []
  for (const { pre, changes: own } of actions) {
    for (const { fact, positive, when } of own) {
      if (positive === fact.present) continue
      const cause = solver.variable()
      changeOf(fact).causes.push(cause)
      for (const part of [pre, when]) solver.add([-cause, circuit.formula(part, mayHold)])
      for (const needed of [pre, when].flatMap(conjuncts)) {
        if (needed.positive !== needed.fact.present) edges.push({ earlier: needed.fact, later: fact, cause })
        else if (!restorable.has(needed.fact) && !own.some((each) => each.fact === needed.fact)) {
          edges.push({ earlier: fact, later: needed.fact, cause })
        }
      }
    }
  }
  // What can never be undone is at the end as it has ever been.
  const atEnd = circuit.formula(goal, (fact, positive) =>
    positive === fact.present && !restorable.has(fact) ? -changeOf(fact).ever : mayHold(fact, positive),
  )
  for (const { ever, causes } of changes.values()) solver.add([-ever, ...causes])

  for (let holds = solver.solve(atEnd); holds; holds = solver.solve(atEnd)) {
    const cycles = cyclesAmong(edges.filter(({ cause }) => holds(cause)))
    if (cycles.length === 0) return true
    for (const cycle of cycles) solver.add(cycle.map(({ cause }) => -cause))
  }
  return false
}

function conjuncts(ground: Ground): Extract<Ground, { kind: 'fact' }>[] {
  if (typeof ground === 'boolean' || ground.kind === 'or') return []
  return ground.kind === 'fact' ? [ground] : ground.parts.flatMap(conjuncts)
}

/** A shortest cycle through each fact that lies on one, and on none that was found before. */
function cyclesAmong(edges: readonly Edge[]): Edge[][] {
  const outgoing = new Map<Fact, Edge[]>()
  for (const edge of edges) if (!outgoing.get(edge.earlier)?.push(edge)) outgoing.set(edge.earlier, [edge])
  const cycles: Edge[][] = []
  const done = new Set<Fact>()
  for (const start of outgoing.keys()) {
    if (done.has(start)) continue
    const arrivals = new Map<Fact, Edge>()
    for (const queue = [start]; queue.length > 0 && !arrivals.has(start); ) {
      for (const edge of outgoing.get(queue.shift() as Fact) ?? []) {
        if (arrivals.has(edge.later)) continue
        arrivals.set(edge.later, edge)
        queue.push(edge.later)
      }
    }
    const cycle: Edge[] = []
    for (let edge = arrivals.get(start); edge; edge = edge.earlier === start ? undefined : arrivals.get(edge.earlier)) {
      cycle.push(edge)
      done.add(edge.earlier)
    }
    if (cycle.length > 0) cycles.push(cycle)
  }
  return cycles
}
