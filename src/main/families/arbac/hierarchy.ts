import type { Name } from './names'
import type { ArbacFile } from './syntax'

/** Which roles count as which. Roles are given by their numbers, and each counts as itself. */
export class Hierarchy {
  private readonly above = new Map<number, number[]>()
  private readonly below = new Map<number, number[]>()
  private readonly rivals = new Map<number, number[]>()

  constructor({ roles, hierarchy, exclusions }: ArbacFile) {
    const link = (links: Map<number, number[]>, from: Name, to: Name): void => {
      const [start, end] = [from, to].map(({ text }) => roles.numberOf(text)) as [number, number]
      if (!links.get(start)?.push(end)) links.set(start, [end])
    }
    for (const [senior, junior] of hierarchy) {
      link(this.above, junior, senior)
      link(this.below, senior, junior)
    }
    for (const [first, second] of exclusions) {
      link(this.rivals, first, second)
      link(this.rivals, second, first)
    }
  }

  hasSeniors(role: number): boolean {
    return this.above.has(role)
  }

  /** The roles whose holders count as holding this one, itself first. */
  seniorsOf(role: number): number[] {
    return closure(role, this.above)
  }

  juniorsOf(role: number): number[] {
    return closure(role, this.below)
  }

  /** The roles that a user must not count as holding, to be given this one. */
  excludedBy(role: number): number[] {
    if (this.rivals.size === 0) return []
    return [...new Set(this.juniorsOf(role).flatMap((junior) => this.rivals.get(junior) ?? []))]
  }

  /** Whether it alone would make a user hold two roles that exclude each other. */
  excludesItself(role: number): boolean {
    return this.rivals.size > 0 && this.excludedBy(role).some((rival) => this.juniorsOf(role).includes(rival))
  }
}

function closure(start: number, links: ReadonlyMap<number, readonly number[]>): number[] {
  const reached = new Set([start])
  for (const role of reached) for (const next of links.get(role) ?? []) reached.add(next)
  return [...reached]
}
