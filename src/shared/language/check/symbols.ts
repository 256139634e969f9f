import type { Command, Component, Definition, Table, Variable } from '../../model/model'
import { type Diagnostic, MOST_DIAGNOSTICS } from '../diagnostics'
import type { Binder, Name } from '../parse/syntax'
import type { Span } from '../span'
import { didYouMean } from '../suggest'

export type Writable<T> = { -readonly [Key in keyof T]: T[Key] }

/** The variables in reach, innermost last. A variable whose set is unknown is there as `undefined`. */
export type Scope = readonly { readonly name: Name; readonly variable: Variable | undefined }[]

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
    this.report(name, message, didYouMean(name.text, candidates()) ?? otherwise)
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

  /** The binders' variables, and the scope with them in it. */
  bind(binders: readonly Binder[], outer: Scope, allowNew = false): { variables: Variable[]; scope: Scope } {
    const inner = binders.map(({ name, set: setName, isNew }, position) => {
      if (isNew && !allowNew) this.report(name, "only a command's parameter can be `new`")
      if (binders.findIndex((other) => other.name.text === name.text) < position) {
        this.report(name, `\`${name.text}\` is declared twice`)
      }
      const set = this.set(setName)
      return { name, variable: set && { name: name.text, set, ...(allowNew && { isNew }) } }
    })
    return { variables: inner.flatMap(({ variable }) => variable ?? []), scope: [...outer, ...inner] }
  }
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}
