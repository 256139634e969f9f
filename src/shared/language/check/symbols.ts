import type { Command, Component, Definition, Table, Variable } from '../../model/model'
import { type Diagnostic, MOST_DIAGNOSTICS } from '../diagnostics'
import { hintForName } from '../parse/foreign'
import type { Binder, Name } from '../parse/syntax'
import { type Span, textOf } from '../span'
import { didYouMean } from '../suggest'

export type Writable<T> = { -readonly [Key in keyof T]: T[Key] }

/** The variables in reach, innermost last. A variable whose set is unknown is there as `undefined`. */
export type Scope = readonly { readonly name: Name; readonly variable: Variable | undefined }[]

export type Range = Pick<Variable, 'set' | 'range'>

/** What has been declared, and the errors so far. A lookup that fails reports why and gives `undefined`. */
export class Symbols {
  readonly diagnostics: Diagnostic[] = []
  readonly components = new Map<string, Component>()
  readonly definitions = new Map<string, Writable<Definition>>()
  readonly commands = new Map<string, Writable<Command>>()
  /** The sets that hold each name in the start state. */
  readonly elements = new Map<string, Component[]>()
  /** Names whose declaration is faulty: using them is no further error. */
  readonly broken = new Set<string>()

  report(span: Span, message: string, hint?: string): undefined {
    if (this.diagnostics.length < MOST_DIAGNOSTICS) this.diagnostics.push({ span, message, hint })
  }

  reportUnknown(name: Name, message: string, candidates: () => Iterable<string>, otherwise?: string): undefined {
    if (this.broken.has(name.text) || this.diagnostics.length >= MOST_DIAGNOSTICS) return
    this.report(name, message, hintForName(name.text) ?? didYouMean(name.text, candidates()) ?? otherwise)
  }

  component(name: Name, what: string): Component | undefined {
    const message = `there is no ${what} named \`${name.text}\``
    return this.components.get(name.text) ?? this.reportUnknown(name, message, () => this.components.keys())
  }

  set(name: Name): Component | undefined {
    const component = this.component(name, 'set')
    return !component || component.shape === 'set' ? component : this.report(name, `\`${name.text}\` is not a set`)
  }

  field(component: Component, name: Name): Table | undefined {
    const fields = component.tables.flatMap(({ field }) => field ?? [])
    const message = `\`${component.name}\` has no field \`${name.text}\``
    const listed = fields.length > 0 ? `its fields are ${fields.join(', ')}` : undefined
    const table = component.tables.find(({ field }) => field === name.text)
    return table ?? this.reportUnknown(name, message, () => fields, listed)
  }

  /** The binders' variables, and the scope with them in it. Only where `rangeOf` is given may one range over `m(a)`. */
  bind(
    binders: readonly Binder[],
    outer: Scope,
    {
      allowNew = false,
      rangeOf,
    }: { allowNew?: boolean; rangeOf?: (binder: Binder, scope: Scope) => Range | undefined } = {},
  ): { variables: Variable[]; scope: Scope } {
    const scope = [...outer]
    let range: Range | undefined
    for (const [position, binder] of binders.entries()) {
      const { name, set, keys, isNew } = binder
      if (isNew && !allowNew) this.report(name, "only a command's parameter can be `new`")
      if (binders.findIndex((other) => other.name.text === name.text) < position) {
        this.report(name, `\`${name.text}\` is declared twice`)
      }
      if (keys && !rangeOf)
        range = this.report(
          keys,
          'only a set can stand here',
          `ask for \`${name.text} in ${textOf(keys)}\` in a condition`,
        )
      else if (set !== binders[position - 1]?.set) range = rangeOf ? rangeOf(binder, scope) : this.rangeOfSet(set)
      scope.push({ name, variable: range && { name: name.text, ...range, ...(allowNew && { isNew }) } })
    }
    return { variables: scope.slice(outer.length).flatMap(({ variable }) => variable ?? []), scope }
  }

  rangeOfSet(name: Name): Range | undefined {
    const set = this.set(name)
    return set && { set }
  }
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}
