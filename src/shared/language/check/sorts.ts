import type { Component, Term } from '../../model/model'
import type { Span } from '../span'
import { textOf } from '../span'
import { didYouMean } from '../suggest'
import type { Admission } from './admission'
import type { Symbols } from './symbols'

interface Use {
  readonly span: Span
  readonly term: Term
  readonly wanted: readonly Component[]
}

/**
 * Catches a name of one kind where another belongs. Sets are of one kind when `within` or an `add`
 * links them; as `add`s can come anywhere, uses are collected and judged at the end.
 */
export class Sorts {
  private readonly parents = new Map<Component, Component>()
  private readonly uses: Use[] = []

  constructor(
    private readonly symbols: Symbols,
    readonly admission: Admission,
  ) {
    for (const set of symbols.components.values()) if (set.within) this.link(set, set.within)
  }

  /** The sets that a term is known to be drawn from. */
  setsOf(term: Term): readonly Component[] {
    if (term.kind === 'variable') return [term.variable.set]
    return term.kind === 'apply' ? term.table.columns.slice(-1) : (this.symbols.elements.get(term.name) ?? [])
  }

  link(first: Component, second: Component): void {
    if (!this.related(first, second)) this.parents.set(this.root(first), this.root(second))
  }

  related(first: Component, second: Component): boolean {
    return this.root(first) === this.root(second)
  }

  expect(span: Span, term: Term, wanted: readonly Component[], isTested = false): void {
    const [only, other] = wanted
    if (term.kind === 'element' && only && !other && this.admission.place(span, term.name, only, isTested)) return
    if (!this.setsOf(term).some((set) => wanted.includes(set))) this.uses.push({ span, term, wanted })
  }

  reportMismatches(): void {
    const shared = [...this.symbols.elements.values()].filter((sets) => sets.length > 1)
    for (const { span, term, wanted } of this.uses) {
      const found = this.setsOf(term)
      const meets = (sets: readonly Component[], others: readonly Component[]): boolean =>
        sets.some((set) => others.some((other) => this.related(set, other)))
      // A model may list its subjects among its objects without saying `within`.
      const overlap = term.kind !== 'element' && shared.some((sets) => meets(sets, found) && meets(sets, wanted))
      if (meets(found, wanted) || overlap) continue
      const members = [...this.symbols.elements].filter(([, sets]) => meets(sets, wanted)).map(([name]) => name)
      this.symbols.report(
        span,
        `\`${textOf(span)}\` is from \`${found[0]?.name}\`, but a member of \`${wanted[0]?.name}\` belongs here`,
        term.kind === 'element' ? didYouMean(term.name, members) : undefined,
      )
    }
  }

  private root(set: Component): Component {
    let root = set
    for (let parent = this.parents.get(root); parent; parent = this.parents.get(root)) root = parent
    return root
  }
}
