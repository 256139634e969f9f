import { type Binding, eachLiteral, emptyBinding, resolveAll } from '../compile/conditions'
import type { StoredFact } from '../core/relations'
import { matches } from '../core/row-map'
import type { CDG } from '../graph/cdg'
import type { Need, Vertex } from '../graph/vertices'
import type { Mark, Step } from '../solve/world'
import { runStep, solveStep } from '../task/steps'

/** An edge. Without `from` it comes from the source. */
export interface Link {
  readonly from?: Vertex
  readonly to: Vertex
  readonly need?: Need
}

export interface Trace {
  /** The vertex of each step. */
  readonly vertices: readonly (Vertex | undefined)[]
  /** Which step gave each later one what it needed. */
  readonly links: readonly Link[]
}

interface Change {
  readonly fact: StoredFact
  readonly added: boolean
  readonly step: number
}

/** Finds a witness in the graph, from its end. The graph grows along it where the witness came from another method. */
export function traceWitness(graph: CDG, steps: readonly Step[]): Trace {
  const { task } = graph
  const { world, solver } = task
  const changes: Change[] = []
  const vertices: (Vertex | undefined)[] = steps.map(() => undefined)
  const links: Link[] = []
  /** For each step, the later vertices that rely on it. */
  const reliance = steps.map((): { to: Vertex; need: Need }[] => [])
  const connect = (to: Vertex, binding: Binding): void => {
    let isFed = false
    for (const condition of to.operator.conditions) {
      eachLiteral(condition, (found, positive) => {
        const need = found.dynamic ? graph.needs.find(found, positive) : undefined
        const row = resolveAll(found.args, binding)
        const cause = need && changes.findLast(({ fact }) => fact.relation === found.relation && matches(fact.row, row))
        if (!need || cause?.added !== positive) return
        reliance[cause.step]?.push({ to, need })
        isFed = true
      })
    }
    if (!isFed) links.push({ to, need: to.needs.findLast(({ positive }) => positive) })
  }
  const find = (candidates: readonly Vertex[], solve: (vertex: Vertex) => Binding | undefined): Vertex | undefined =>
    candidates.find((vertex) => {
      const binding = solve(vertex)
      if (binding) connect(vertex, binding)
      return binding !== undefined
    })
  // Needs are made in the start state, so the steps so far are undone while the graph grows.
  const supportersOf = (need: Need): readonly Vertex[] =>
    need.supporters ??
    world.tentatively(() => {
      world.toggle(changes.map(({ fact }) => fact).reverse())
      return graph.expand(need)
    })

  world.tentatively(() => {
    const marks = steps.map((step, at) => {
      const before = world.mark()
      for (const fact of runStep(task, step) ?? []) changes.push({ fact, added: fact.present, step: at })
      return before
    })
    find(graph.sink.supporters as Vertex[], ({ operator }) => solver.first(operator, emptyBinding(operator.slots)))
    for (let at = steps.length - 1; at >= 0; at--) {
      const [step, users] = [steps[at] as Step, reliance[at] ?? []]
      world.rollback(marks[at] as Mark)
      while (changes.at(-1)?.step === at) changes.pop()
      const candidates = users[0] ? supportersOf(users[0].need) : graph.vertices
      const from = find(candidates, ({ operator }) =>
        operator.command === step.command ? solveStep(task, operator, step) : undefined,
      )
      vertices[at] = from
      if (from) for (const { to, need } of users) links.push({ from, to, need })
    }
  })
  return { vertices, links }
}
