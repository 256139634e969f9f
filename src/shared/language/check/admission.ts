// A family's template knows few names: the rest come from a policy, after the template has been compiled.
// A file that a user adds to it may mention those, so each is put to the family with the set that its place asks for.

import { FactList, type Facts } from '../../model/facts'
import { supersets, tableOf } from '../../model/lookup'
import type { Component, Table } from '../../model/model'
import type { Name } from '../parse/syntax'
import type { Source, Span } from '../span'
import { didYouMean } from '../suggest'
import type { Symbols } from './symbols'

/**
 * Whether the name is, or may be made, a member of the set. A string refuses it, and is the hint of the error.
 * `isDeclared` where the file lists it in that very set, and so means it however much it looks like another.
 */
export type Admits = (set: string, name: string, isDeclared: boolean) => boolean | string

export interface AddedFiles {
  readonly sources: readonly Source[]
  readonly admits: Admits
}

export class Admission {
  private readonly admitted: { set: Component; name: string }[] = []
  /** Unknown names whose place has not yet asked for a set. */
  private readonly unplaced = new Map<Span, () => undefined>()

  constructor(
    private readonly symbols: Symbols,
    private readonly added?: AddedFiles,
  ) {}

  covers(span: Span | undefined): boolean {
    return span !== undefined && this.added?.sources.includes(span.source) === true
  }

  /** Puts off the error for an unknown name. Only a quoted one may be the policy's: a bare one may be a misspelt variable. */
  defer(name: Name, report: () => undefined): boolean {
    if (!name.quoted || !this.covers(name)) return false
    this.unplaced.set(name, report)
    return true
  }

  /**
   * Offers a name that stands where a member of `wanted` belongs. A `test` is `name in wanted`, which may well be
   * false. Gives nothing where the family has no say, and otherwise the set that takes the name, or `false` after an error.
   */
  offer(span: Span, name: string, wanted: Component, use?: 'test' | 'listing'): Component | false | undefined {
    if (!this.added || !this.covers(span)) return undefined
    const [set, outer] = supersets(wanted).filter((each) => each.declared === 'static' && !this.covers(each.span))
    if (!set) return undefined
    this.unplaced.delete(span)
    let answer: boolean | string = false
    for (const each of use === 'test' && set === wanted && outer ? [outer, set] : [set]) {
      if (this.symbols.elements.get(name)?.includes(each)) return each
      answer = this.added.admits(each.name, name, use === 'listing' && set === wanted)
      if (answer === true) return each
    }
    const members = [...this.symbols.elements].flatMap(([member, sets]) => (sets.includes(set) ? member : []))
    this.symbols.report(span, `\`${name}\` is not a member of \`${set.name}\``, answer || didYouMean(name, members))
    return false
  }

  /** As `offer`, for a term. False where the family has no say. */
  place(span: Span, name: string, wanted: Component, isTested: boolean): boolean {
    const set = this.offer(span, name, wanted, isTested ? 'test' : undefined)
    if (!set) return set === false || this.unplaced.has(span)
    const known = this.symbols.elements.get(name) ?? []
    const joined = supersets(set).filter((each) => !known.includes(each))
    this.symbols.elements.set(name, [...known, ...joined])
    this.admitted.push(...joined.map((each) => ({ set: each, name })))
    return true
  }

  /** Adds the names that terms brought to the start state, and reports those that no set took. */
  finish(start: Map<Table, Facts>): void {
    for (const { set, name } of this.admitted) {
      start.set(tableOf(set), new FactList([...(start.get(tableOf(set))?.match([undefined]) ?? []), [name]]))
    }
    // A formula with a fault of its own has been given up before its names were placed.
    if (this.symbols.diagnostics.length === 0) for (const report of this.unplaced.values()) report()
  }
}
