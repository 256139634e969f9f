import type { Cursor } from './cursor'
import type { Binder, Call, Comparison, Expression } from './syntax'

export function parseFormula(cursor: Cursor): Expression {
  return cursor.nested(parseImplication)
}

function parseImplication(cursor: Cursor): Expression {
  const { start } = cursor
  const left = parseChain(cursor, 'or', () => parseChain(cursor, 'and', parseUnary))
  if (!cursor.take('implies')) return left
  const right = parseFormula(cursor)
  return { kind: 'implies', left, right, ...cursor.since(start) }
}

function parseChain(cursor: Cursor, kind: 'and' | 'or', operand: (cursor: Cursor) => Expression): Expression {
  const { start } = cursor
  const items = [operand(cursor)]
  while (cursor.take(kind)) items.push(operand(cursor))
  return items.length === 1 ? (items[0] as Expression) : { kind, items, ...cursor.since(start) }
}

function parseUnary(cursor: Cursor): Expression {
  const { start } = cursor
  const notIsName = cursor.at('=', 1) || cursor.at('!=', 1) || (cursor.at('in', 1) && !cursor.at('in', 2))
  if (!notIsName && cursor.take('not')) {
    const body = cursor.nested(parseUnary)
    return { kind: 'not', body, ...cursor.since(start) }
  }
  const kind = cursor.at('exists') ? 'exists' : cursor.at('forall') ? 'forall' : undefined
  if (!kind || !atBinders(cursor)) return parseComparison(cursor)
  cursor.take(kind)
  const binders = parseBinders(cursor)
  cursor.expect('|', 'after the variables')
  const body = parseFormula(cursor)
  return { kind, binders, body, ...cursor.since(start) }
}

/** Whether variables follow the next word, even miswritten ones. If not, that word is only a name. */
function atBinders(cursor: Cursor): boolean {
  if (!cursor.atName(1)) return false
  if (cursor.at('in', 1) || cursor.at('not', 1)) return cursor.at(':', 2)
  return cursor.at('new', 1) || [':', ',', '|', 'in'].some((next) => cursor.at(next, 2))
}

function takeOperator(cursor: Cursor): Comparison['operator'] | undefined {
  if (cursor.take('in')) return 'in'
  if (cursor.take('=')) return '='
  if (cursor.take('!=')) return '!='
  return cursor.at('in', 1) && cursor.take('not') && cursor.take('in') ? 'not in' : undefined
}

function parseComparison(cursor: Cursor): Expression {
  const { start } = cursor
  const left = parseTerm(cursor)
  const operator = takeOperator(cursor)
  if (!operator) return left
  const right = parseTerm(cursor)
  return { kind: 'compare', operator, left, right, ...cursor.since(start) }
}

export function parseTerm(cursor: Cursor): Expression {
  const { source, start } = cursor
  const primary = parsePrimary(cursor)
  if (primary.kind === 'name' && cursor.take('*')) return { kind: 'closure', relation: primary, ...cursor.since(start) }
  if (!cursor.take('.')) return primary
  const field = cursor.name('the name of a field')
  return { kind: 'field', source, start, end: field.end, record: primary, field }
}

function parsePrimary(cursor: Cursor): Expression {
  const { source, start } = cursor
  if (cursor.take('(')) {
    if (cursor.at(')')) cursor.failExpecting('a name')
    const items = cursor.list(')', parseArgument)
    return items.length === 1 ? (items[0] as Expression) : { kind: 'tuple', source, start, end: cursor.end, items }
  }
  if (cursor.take('{')) {
    const items = cursor.list('}', parseMember)
    return { kind: 'collection', source, start, end: cursor.end, items }
  }
  return cursor.at('(', 1) ? parseCall(cursor) : cursor.name('a name')
}

function atLoneName(cursor: Cursor): boolean {
  return cursor.atName() && (cursor.at(',', 1) || cursor.at(')', 1) || cursor.at('}', 1))
}

function parseArgument(cursor: Cursor): Expression {
  return atLoneName(cursor) ? cursor.name('a name') : parseFormula(cursor)
}

function parseMember(cursor: Cursor): Expression {
  const left = atLoneName(cursor) ? cursor.name('a name') : cursor.nested(parseTerm)
  if (!cursor.take('->')) return left
  const right = cursor.nested(parseTerm)
  return { kind: 'entry', left, right, ...cursor.since(left.start) }
}

export function parseCall(cursor: Cursor): Call {
  const callee = cursor.name('a name')
  cursor.expect('(', 'before the arguments')
  const args = cursor.list(')', parseArgument)
  return { kind: 'call', source: callee.source, start: callee.start, end: cursor.end, callee, args }
}

export function parseBinder(cursor: Cursor): Binder {
  const { start } = cursor
  const isNew = cursor.atName(1) && cursor.take('new')
  const name = cursor.name('a name')
  cursor.expect(':', `and the set of \`${name.text}\``)
  const set = cursor.name('the name of a set')
  return { name, set, isNew, ...cursor.since(start) }
}

export function parseBinders(cursor: Cursor): Binder[] {
  const binders = [parseBinder(cursor)]
  while (cursor.take(',')) binders.push(parseBinder(cursor))
  return binders
}
