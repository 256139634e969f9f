import type { Binder, Clause, EffectSyntax, Expression, Item, Name } from '../parse/syntax'
import { isComponent } from './items'

export type Role =
  'model' | 'component' | 'command' | 'definition' | 'title' | 'variable' | 'field' | 'element' | 'builtin'

/** `bound` holds the variables in reach. */
export type Visitor = (name: Name, role: Role, bound: readonly Name[]) => void

type Place = 'formula' | 'term' | 'container'

/** Tells what each name in the text stands for, from the syntax alone: it also works while a model has errors. */
export function eachName(items: readonly Item[], visit: Visitor): void {
  const bareMaps = new Set(
    items.flatMap((item) => (item.kind === 'map' && item.columns.length === 0 ? item.name.text : [])),
  )
  const collections = new Set(
    items.filter(isComponent).flatMap(({ name, result }) => (result && result.kind !== 'set' ? [] : name.text)),
  )
  // A name that is a member too is read as the member.
  for (const item of items) for (const { text } of membersListed(item)) collections.delete(text)
  const walker = new Walker(visit, bareMaps, collections)
  for (const item of items) walker.item(item)
}

function membersListed(item: Item): Name[] {
  const lists =
    item.kind === 'state' ? item.assignments.map(({ value }) => value) : item.kind === 'set' ? [item.contents] : []
  return lists.flatMap((list) => (list?.kind === 'collection' ? list.items.filter((each) => each.kind === 'name') : []))
}

class Walker {
  constructor(
    private readonly visit: Visitor,
    private readonly bareMaps: ReadonlySet<string>,
    /** Sets, relations and maps to sets. */
    private readonly collections: ReadonlySet<string>,
  ) {}

  item(item: Item): void {
    const { visit } = this
    if (item.kind === 'model') visit(item.name, 'model', [])
    else if (item.kind === 'state') {
      for (const { target, value } of item.assignments) {
        this.expression(target, 'container', [])
        this.expression(value, 'term', [])
      }
    } else if (item.kind === 'command') {
      visit(item.name, 'command', [])
      const bound = this.binders(item.parameters, [])
      for (const clause of item.clauses) this.clause(clause, bound)
    } else if ('formula' in item) {
      visit(item.name, item.kind === 'define' ? 'definition' : 'title', [])
      this.expression(item.formula, 'formula', this.binders(item.parameters, []))
    } else {
      const { name, within, columns, result, contents } = item
      for (const set of [name, ...(within ? [within] : []), ...columns]) visit(set, 'component', [])
      if (result?.kind === 'record') this.binders(result.fields, [], 'field')
      else if (result) visit(result.set, 'component', [])
      if (contents) this.expression(contents, 'term', [])
    }
  }

  private binders(binders: readonly Binder[], outer: readonly Name[], role: Role = 'variable'): Name[] {
    const bound = [...outer]
    for (const [position, { name, set, keys }] of binders.entries()) {
      this.visit(name, role, outer)
      if (set !== binders[position - 1]?.set) this.expression(keys ?? set, 'container', [...bound])
      bound.push(name)
    }
    return bound
  }

  private clause(clause: Clause, bound: readonly Name[]): void {
    if (clause.kind === 'pre') this.expression(clause.formula, 'formula', bound)
    else if (clause.kind === 'post') this.effect(clause.effect, bound)
    else if (clause.kind === 'by') this.expression(clause.performer, 'term', bound)
    else if (clause.kind === 'takes') {
      if (clause.condition) this.expression(clause.condition, 'formula', bound)
    } else {
      this.visit(clause.call.callee, 'command', bound)
      for (const arg of clause.call.args) this.expression(arg, 'term', bound)
    }
  }

  private effect(effect: EffectSyntax, bound: readonly Name[]): void {
    if (effect.kind === 'destroy') this.expression(effect.entity, 'term', bound)
    else if (effect.kind === 'unset') this.expression(effect.target, 'container', bound)
    else if (effect.kind === 'if') {
      this.expression(effect.condition, 'formula', bound)
      for (const each of [...effect.effects, ...effect.otherwise]) this.effect(each, bound)
    } else if (effect.kind === 'for') {
      const inner = this.binders(effect.binders, bound)
      if (effect.where) this.expression(effect.where, 'formula', inner)
      for (const each of effect.effects) this.effect(each, inner)
    } else {
      this.expression(effect.target, 'container', bound)
      this.expression(effect.value, 'term', bound)
    }
  }

  private roleOf({ text, quoted }: Name, place: Place, bound: readonly Name[]): Role {
    if (place === 'container') return 'component'
    if (place === 'formula') return !quoted && (text === 'true' || text === 'false') ? 'builtin' : 'definition'
    const variable = bound.findLast((each) => each.text === text)
    if (variable && (!quoted || variable.quoted)) return 'variable'
    return this.bareMaps.has(text) ? 'component' : 'element'
  }

  private expression(node: Expression, place: Place, bound: readonly Name[]): void {
    const each = (parts: readonly Expression[], where: Place): void => {
      for (const part of parts) this.expression(part, where, bound)
    }
    if (node.kind === 'name') this.visit(node, this.roleOf(node, place, bound), bound)
    else if (node.kind === 'call') {
      const isInitially = place === 'formula' && node.callee.text === 'initially' && !node.callee.quoted
      this.visit(node.callee, isInitially ? 'builtin' : place === 'formula' ? 'definition' : 'component', bound)
      each(node.args, isInitially ? 'formula' : 'term')
    } else if (node.kind === 'field') {
      each([node.record], 'container')
      this.visit(node.field, 'field', bound)
    } else if (node.kind === 'closure') this.visit(node.relation, 'component', bound)
    else if (node.kind === 'range') for (const end of [node.low, node.high]) this.visit(end, 'builtin', bound)
    else if (node.kind === 'compare') {
      const isCollection = (side: Expression): boolean =>
        side.kind === 'name'
          ? this.collections.has(side.text) && this.roleOf(side, 'term', bound) === 'element'
          : side.kind === 'collection' || (side.kind === 'call' && this.collections.has(side.callee.text))
      const comparesSets =
        node.operator === 'subset' ||
        (node.operator.endsWith('=') && isCollection(node.left) && isCollection(node.right))
      each([node.left], comparesSets ? 'container' : 'term')
      each([node.right], comparesSets || node.operator.endsWith('in') ? 'container' : 'term')
    } else if ('binders' in node) this.expression(node.body, 'formula', this.binders(node.binders, bound))
    else if (node.kind === 'not') each([node.body], 'formula')
    else if ('items' in node) each(node.items, node.kind === 'and' || node.kind === 'or' ? 'formula' : 'term')
    else if ('left' in node)
      each([node.left, node.right], node.kind === 'implies' || node.kind === 'iff' ? 'formula' : 'term')
  }
}
