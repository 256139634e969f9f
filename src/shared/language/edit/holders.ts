import type { ParsedFile } from '../parse/parse'
import type { ComponentSyntax, Expression } from '../parse/syntax'
import type { Span } from '../span'
import { type Files, isComponent } from './items'
import { erasing } from './layout'
import { removeFromList, tokenFrom } from './lists'
import { replacing, type TextEdit } from './text-edit'

/** A place that gives start contents: a set's or relation's list, or one entry of a map. */
export interface Holder {
  readonly file: ParsedFile
  readonly key: readonly string[]
  readonly field?: string
  readonly value: Expression
  /** The line of a `state` block that it stands in. Absent for contents given at the declaration. */
  readonly assignment?: Span
  /** Where it is one of a list of `key -> value`. */
  readonly entry?: { readonly list: Span; readonly position: number }
}

export function partsOf(expression: Expression): readonly Expression[] {
  return expression.kind === 'tuple' ? expression.items : [expression]
}

export function namesIn(parts: readonly Expression[]): string[] {
  return parts.map((part) => (part.kind === 'name' ? part.text : ''))
}

export function membersOf({ value }: Holder): readonly Expression[] {
  return value.kind === 'collection' ? value.items : []
}

/** The lines of `state` blocks that are about the component. */
export function assignmentsOf(
  { items }: ParsedFile,
  name: string,
): { assignment: Span; target: Expression; value: Expression }[] {
  return items
    .flatMap((item) => (item.kind === 'state' ? item.assignments : []))
    .filter(({ target }) => {
      const base = target.kind === 'field' ? target.record : target
      return namesIn([base.kind === 'call' ? base.callee : base])[0] === name
    })
    .map((assignment) => ({ assignment, ...assignment }))
}

export function holdersOf(files: Files, component: ComponentSyntax): Holder[] {
  return files.flatMap((file) => {
    const { contents, name } = component
    const isHere = contents && file.items.some((item) => isComponent(item) && item === component)
    const given = [
      ...(isHere ? [{ assignment: undefined, target: name, value: contents }] : []),
      ...assignmentsOf(file, name.text),
    ]
    return given.flatMap(({ assignment, target, value }): Holder[] => {
      const base = target.kind === 'field' ? target.record : target
      const place = { file, assignment, field: target.kind === 'field' ? target.field.text : undefined }
      if (base.kind === 'call') return [{ ...place, key: namesIn(base.args), value }]
      if (component.kind !== 'map' || component.columns.length === 0) return [{ ...place, key: [], value }]
      return (value.kind === 'collection' ? value.items : []).flatMap((item, position) =>
        item.kind === 'entry'
          ? { ...place, key: namesIn(partsOf(item.left)), value: item.right, entry: { list: value, position } }
          : [],
      )
    })
  })
}

/** Gathers removals, since the commas of a list depend on all that leaves it. */
export class Eraser {
  private readonly lists = new Map<Span, { file: ParsedFile; positions: Set<number> }>()
  private readonly others: TextEdit[] = []

  holder({ file, entry, assignment }: Holder, component: ComponentSyntax): void {
    if (entry) this.item(file, entry.list, entry.position)
    else if (assignment) this.others.push(erasing(assignment))
    else {
      const { tokens, source } = file
      const equals = tokens.texts.indexOf('=', tokenFrom(tokens, component.name.end))
      this.others.push(replacing({ source, start: tokens.ends[equals - 1] as number, end: component.end }, ''))
    }
  }

  item(file: ParsedFile, list: Span, position: number): void {
    const positions = this.lists.get(list)?.positions ?? new Set()
    this.lists.set(list, { file, positions: positions.add(position) })
  }

  edits(): TextEdit[] {
    return [
      ...this.others,
      ...[...this.lists].flatMap(([list, { file, positions }]) => removeFromList(file, list, positions)),
    ]
  }
}
