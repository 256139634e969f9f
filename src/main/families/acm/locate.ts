import type { Cut } from '../../../shared/api/repair'
import { parse } from '../../../shared/language/parse/parse'
import type { Expression, Item } from '../../../shared/language/parse/syntax'
import type { Source, Span } from '../../../shared/language/span'
import type { Fact, Model } from '../../../shared/model/model'
import { findFact } from '../start-facts'

/** Finds commands, and the facts of the start state. The text is parsed again only if a fact is asked for. */
export function modelLocator(model: Model, sources: readonly Source[]): (cut: Cut) => Span | undefined {
  let items: Item[] | undefined
  return ({ kind, name }) => {
    if (kind === 'command') return model.commands.find((command) => command.name === name)?.span
    const fact = findFact(model, name)
    if (!fact) return undefined
    items ??= sources.flatMap((source) => parse(source).items)
    for (const item of items) {
      for (const { target, value } of assignmentsOf(item)) {
        const span = stating(fact, target, value)
        if (span) return span
      }
    }
    return undefined
  }
}

function assignmentsOf(item: Item): readonly { target: Expression; value: Expression }[] {
  if (item.kind === 'state') return item.assignments
  return 'contents' in item && item.contents ? [{ target: item.name, value: item.contents }] : []
}

/** The part of `target = value` that gives the fact: a relation's tuple, or a member of a map's value. */
function stating({ table: { component }, row }: Fact, target: Expression, value: Expression): Span | undefined {
  const name = target.kind === 'call' ? target.callee : target
  if (name.kind !== 'name' || name.text !== component.name) return undefined
  if (component.shape === 'relation') return membersOf(value).find((member) => spells(partsOf(member), row))
  const [key, last] = [row.slice(0, -1), row.slice(-1)]
  const memberIn = (set: Expression) => membersOf(set).find((member) => spells([member], last))
  if (target.kind === 'call' || key.length === 0)
    return spells(target.kind === 'call' ? target.args : [], key) ? memberIn(value) : undefined
  for (const entry of membersOf(value)) {
    const member = entry.kind === 'entry' && spells(partsOf(entry.left), key) && memberIn(entry.right)
    if (member) return member
  }
  return undefined
}

function membersOf(value: Expression): readonly Expression[] {
  return value.kind === 'collection' ? value.items : []
}

function partsOf(expression: Expression): readonly Expression[] {
  return expression.kind === 'tuple' ? expression.items : [expression]
}

function spells(parts: readonly Expression[], names: readonly string[]): boolean {
  return parts.length === names.length && parts.every((part, at) => part.kind === 'name' && part.text === names[at])
}
