import { isVariable, type Literal } from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'
import type { FactView, Relation } from '../core/relations'
import { inShapeOf, type Shape, shapeOf } from '../core/row-index'
import { RowMap } from '../core/row-map'
import type { Need } from './vertices'

interface Shelf {
  readonly positive: RowMap<Need>
  readonly negative: RowMap<Need>
  readonly shapes: Map<Shape, Row>
}

/** The graph's needs, in the order in which they came up. They are made in the start state. */
export class Needs {
  readonly all: Need[] = []
  private readonly shelves = new Map<Relation, Shelf>()
  private readonly byLiteral = new Map<Literal, Need>()

  /** The need for the literal's fact to hold (`positive`), or to be absent. */
  of(literal: Literal, positive = literal.positive): Need {
    if (positive !== literal.positive) return this.forRow(literal.relation, patternOf(literal), positive)
    let need = this.byLiteral.get(literal)
    if (!need) {
      need = this.forRow(literal.relation, patternOf(literal), positive)
      this.byLiteral.set(literal, need)
    }
    return need
  }

  /** As `of`, but makes none. */
  find(literal: Literal, positive = literal.positive): Need | undefined {
    const known = positive === literal.positive ? this.byLiteral.get(literal) : undefined
    return known ?? this.about(literal.relation, positive)?.get(patternOf(literal))
  }

  /** A need that any such fact meets, with the fewest supporters. */
  covering(literal: Literal, positive: boolean): Need | undefined {
    const shelf = this.shelves.get(literal.relation)
    if (!shelf) return undefined
    const row = patternOf(literal)
    const size = ({ supporters }: Need): number => supporters?.length ?? Number.MAX_SAFE_INTEGER
    return [...shelf.shapes.values()]
      .flatMap((example) => shelf[positive ? 'positive' : 'negative'].get(inShapeOf(example, row)) ?? [])
      .sort((a, b) => size(a) - size(b))[0]
  }

  about(relation: Relation, positive: boolean): RowMap<Need> | undefined {
    return this.shelves.get(relation)?.[positive ? 'positive' : 'negative']
  }

  forRow(relation: Relation, row: Row, positive: boolean): Need {
    let shelf = this.shelves.get(relation)
    if (!shelf) {
      shelf = { positive: new RowMap(), negative: new RowMap(), shapes: new Map() }
      this.shelves.set(relation, shelf)
    }
    const needs = positive ? shelf.positive : shelf.negative
    const known = needs.get(row)
    if (known) return known
    shelf.shapes.set(shapeOf(row), row)
    const atSource = positive ? relation.count(row) > 0 : row.includes(ANY) || !relation.has(row)
    const need = needs.add({
      relation,
      row,
      positive,
      atSource,
      supporters: undefined,
      consumers: [],
      cost: Number.POSITIVE_INFINITY,
    })
    this.all.push(need)
    return need
  }

  /** Whether any vertex reads the fact. */
  matters({ relation, row }: FactView): boolean {
    const shelf = this.shelves.get(relation)
    for (const example of shelf?.shapes.values() ?? []) {
      const pattern = inShapeOf(example, row)
      if (shelf?.positive.get(pattern) || shelf?.negative.get(pattern)) return true
    }
    return false
  }
}

export function patternOf({ args }: Pick<Literal, 'args'>): number[] {
  return args.map((arg) => (isVariable(arg) ? ANY : arg))
}
