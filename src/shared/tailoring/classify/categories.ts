import { tableOf } from '../../model/lookup'
import type { Category, Component, Table } from '../../model/model'
import type { Suggestion } from '../tailoring'
import { type Inlined, isFresh } from '../usage/inline'
import { readsOf } from '../usage/reads'
import { outermost, type Usage } from '../usage/usage'
import { code, namesOf, subjectOf } from '../words'
import { findEntitySets, splitColumns } from './entities'

type Guess = Suggestion<Category>

/** Step 1.1, from shape and use alone. What is declared for one component informs the guess for the others. */
export class Categories {
  private readonly guesses = new Map<Component, Guess>()

  constructor(private readonly usage: Usage) {
    for (const [set, reason] of findEntitySets(usage)) this.guesses.set(set, { value: 'ES', reason })
    const open = (isSet: boolean): Component[] =>
      usage.model.components.filter((each) => (each.shape === 'set') === isSet && !this.guesses.has(each))
    for (const component of open(false)) {
      const guess = this.asConstraint(component) ?? this.aboutEntities(component)
      if (guess) this.guesses.set(component, guess)
    }
    for (const component of open(false)) this.guesses.set(component, this.aboutLabels(component))
    for (const set of open(true)) this.guesses.set(set, this.forSet(set))
  }

  suggestionFor(component: Component): Guess {
    return this.guesses.get(component) as Guess
  }

  /** As declared, or else as suggested. */
  of(component: Component): Category | undefined {
    return component.category ?? this.guesses.get(component)?.value
  }

  all(category: Category): Component[] {
    return this.usage.model.components.filter((component) => this.of(component) === category)
  }

  /** The label assignments that the command changes for an entity that is already there. */
  relabelledBy({ writes }: Inlined): Table[] {
    return writes
      .filter(({ table, row }) => this.of(table.component) === 'LA' && !row.some(isFresh))
      .map(({ table }) => table)
  }

  private asConstraint(component: Component): Guess | undefined {
    const constraints = this.usage.model.constraints.filter(({ formula }) =>
      readsOf(formula).some(({ table }) => table.component === component),
    )
    if (constraints.length === 0 || component.dynamic || this.usage.readersOf(component).length > 0) return undefined
    if (tableOf(component).columns.some((set) => this.of(set) === 'ES')) return undefined
    return { value: 'MC', reason: `No command consults it, but the constraint ${namesOf(constraints)} does.` }
  }

  private aboutEntities(component: Component): Guess | undefined {
    const { keys, value } = splitColumns(tableOf(component), this.usage)
    const entities = keys.filter((set) => this.of(set) === 'ES')
    const isFunction = component.shape === 'function'
    if (keys.length === 0 && (isFunction || component.shape === 'setMap')) {
      return { value: 'LA', reason: 'It holds a label of the system as a whole.' }
    }
    if (entities.length === 0) return undefined
    if (keys.length > 1 || (!isFunction && this.of(value) === 'ES')) {
      return {
        value: 'AR',
        reason: 'It relates entities directly, with no label between them, as an access matrix does.',
      }
    }
    if (this.of(value) === 'AR') {
      return { value: 'AR', reason: `It gives rights from ${code(value.name)} directly to entities.` }
    }
    const labels = namesOf(component.tables.map((table) => splitColumns(table, this.usage).value))
    return { value: 'LA', reason: `It attaches values from ${labels} to each member of ${namesOf(entities)}.` }
  }

  private assignmentsOf(set: Component): Component[] {
    return this.all('LA').filter(({ shape, tables }) =>
      tables.some((table) => shape !== 'set' && outermost(splitColumns(table, this.usage).value) === outermost(set)),
    )
  }

  private aboutLabels(component: Component): Guess {
    const columns = component.tables.flatMap((table) => table.columns).map(outermost)
    const readers = this.usage.readersOf(component)
    const commands = readers.map(({ command }) => command)
    const { value } = splitColumns(tableOf(component), this.usage)
    const listsRights = component.shape !== 'relation' && this.assignmentsOf(value).length === 0
    const changesOneOfItsLabels = (reader: Inlined): boolean =>
      this.relabelledBy(reader).some((table) => columns.includes(outermost(splitColumns(table, this.usage).value)))
    if (readers.length === 0) {
      return new Set(columns).size === 1 && columns.length > 1
        ? { value: 'RR', reason: 'It leads from one label to another of the same set. No command consults it yet.' }
        : { value: 'AR', reason: 'It is a rule over labels. No command consults it yet.' }
    }
    if (!listsRights && readers.every(changesOneOfItsLabels)) {
      return { value: 'RR', reason: `It is a rule over labels, consulted only to change one, by ${namesOf(commands)}.` }
    }
    const deciders = listsRights
      ? commands
      : readers.filter((each) => !changesOneOfItsLabels(each)).map(({ command }) => command)
    return {
      value: 'AR',
      reason: `It is a rule over labels that ${subjectOf(deciders, 'consult')} to grant or refuse.`,
    }
  }

  private forSet(set: Component): Guess {
    const assignments = this.assignmentsOf(set)
    if (assignments.length > 0) {
      return { value: 'LS', reason: `${namesOf(assignments)} can attach its members to entities, as labels.` }
    }
    const users = this.usage.model.components.filter(
      (other) => other.shape !== 'set' && other.tables.some(({ columns }) => columns.includes(set)),
    )
    const granting = users.filter(
      (other) =>
        this.of(other) === 'AR' &&
        (other.shape !== 'function' || other.dynamic) &&
        splitColumns(tableOf(other), this.usage).value === set,
    )
    if (granting.length > 0)
      return { value: 'AR', reason: `Its members are the rights that ${subjectOf(granting, 'grant')}.` }
    if (users.length > 0)
      return { value: 'LS', reason: `Its members are fixed values that ${subjectOf(users, 'refer')} to.` }
    return set.dynamic
      ? { value: 'ES', reason: 'Its members can change, as entities do. Nothing else tells yet.' }
      : { value: 'LS', reason: 'No relation or map uses it yet, so this is only a guess.' }
  }
}
