import type { Facts, Pattern, Row } from '../../../shared/model/facts'

/** The pairs joined by one or more steps of a relation, found when they are asked for. */
export class Closure implements Facts {
  private readonly forwards = new Map<string, Set<string>>()
  private readonly backwards = new Map<string, Set<string>>()
  private readonly next = new Map<string, string[]>()
  private readonly previous = new Map<string, string[]>()

  constructor(pairs: Facts) {
    for (const [from, to] of pairs.match([undefined, undefined]) as Iterable<[string, string]>) {
      link(this.next, from, to)
      link(this.previous, to, from)
    }
  }

  has([from, to]: Row): boolean {
    return reach(this.next, from as string, this.forwards).has(to as string)
  }

  match([from, to]: Pattern): Row[] {
    if (to !== undefined) return Array.from(reach(this.previous, to, this.backwards), (source) => [source, to])
    const sources = from === undefined ? [...this.next.keys()] : [from]
    return sources.flatMap((source) => Array.from(reach(this.next, source, this.forwards), (end) => [source, end]))
  }

  estimate([from, to]: Pattern): number {
    if (to !== undefined) return reach(this.previous, to, this.backwards).size
    return from === undefined ? this.next.size * this.previous.size : reach(this.next, from, this.forwards).size
  }
}

function link(edges: Map<string, string[]>, from: string, to: string): void {
  const ends = edges.get(from)
  if (ends) ends.push(to)
  else edges.set(from, [to])
}

function reach(edges: ReadonlyMap<string, string[]>, from: string, known: Map<string, Set<string>>): Set<string> {
  let reached = known.get(from)
  if (!reached) {
    reached = new Set(edges.get(from))
    for (const name of reached) for (const further of edges.get(name) ?? []) reached.add(further)
    known.set(from, reached)
  }
  return reached
}
