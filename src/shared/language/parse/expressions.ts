import type { Cursor } from './cursor'
import type { Binder, Call, Comparison, Expression, Name } from './syntax'

const OPERATORS = ['in', '=', '!=', '<', '<=', '>', '>=', 'subset'] as const
const SIGNS = ['+', '-'] as const

export function parseFormula(cursor: Cursor): Expression {
  return cursor.nested(parseEquivalence)
}

function parseEquivalence(cursor: Cursor): Expression {
  const { start } = cursor
  const left = parseImplication(cursor)
  if (!cursor.take('iff')) return left
  const right = parseImplication(cursor)
  if (cursor.at('iff')) cursor.fail(cursor.span, '`iff` does not chain', 'write `(a iff b) and (b iff c)`')
  return { kind: 'iff', left, right, ...cursor.since(start) }
}

function parseImplication(cursor: Cursor): Expression {
  const { start } = cursor
  const left = parseChain(cursor, 'or', () => parseChain(cursor, 'and', parseUnary))
  if (!cursor.take('implies')) return left
  const right = cursor.nested(parseImplication)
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
  const operator = OPERATORS.find((each) => cursor.take(each))
  if (operator) return operator
  return cursor.at('in', 1) && cursor.take('not') && cursor.take('in') ? 'not in' : undefined
}

function parseComparison(cursor: Cursor): Expression {
  const { start } = cursor
  const left = parseTerm(cursor)
  const operator = takeOperator(cursor)
  if (!operator) return left
  const right = operator.endsWith('in') ? parseContainer(cursor) : parseTerm(cursor)
  if (cursor.at('<') || cursor.at('<=') || cursor.at('>') || cursor.at('>=')) {
    cursor.fail(cursor.span, 'comparisons do not chain', 'write `a < b and b < c`')
  }
  return { kind: 'compare', operator, left, right, ...cursor.since(start) }
}

/** After `in`, a `+` makes a closure and not a sum. */
function parseContainer(cursor: Cursor): Expression {
  const { start } = cursor
  if (!cursor.at('+', 1)) return parseTerm(cursor)
  const relation = cursor.name('a name')
  cursor.skip()
  return { kind: 'closure', relation, reflexive: false, ...cursor.since(start) }
}

export function parseTerm(cursor: Cursor): Expression {
  const { start } = cursor
  let left = parseOperand(cursor)
  for (let depth = 1; ; depth++) {
    const sign = SIGNS.find((each) => cursor.take(each))
    if (!sign) return left
    cursor.limitDepth(depth)
    left = { kind: 'sum', sign, left, right: parseOperand(cursor), ...cursor.since(start) }
  }
}

function parseOperand(cursor: Cursor): Expression {
  const { source, start } = cursor
  if (cursor.at('count') && cursor.at('(', 1) && atBinderGroup(cursor, 2)) return parseCount(cursor)
  const primary = parsePrimary(cursor)
  if (primary.kind === 'name' && cursor.take('*'))
    return { kind: 'closure', relation: primary, reflexive: true, ...cursor.since(start) }
  if (!cursor.take('.')) return primary
  const field = cursor.name('the name of a field')
  return { kind: 'field', source, start, end: field.end, record: primary, field }
}

/** Without a formula, it counts every value. */
function parseCount(cursor: Cursor): Expression {
  const { start } = cursor
  cursor.take('count')
  cursor.take('(')
  const binders = cursor.nested(parseBinders)
  const always: Expression = { kind: 'and', items: [], ...cursor.since(cursor.end) }
  if (!cursor.at(')') && !cursor.at('|')) cursor.failExpecting('`|` after the variables')
  const body = cursor.take('|') ? parseFormula(cursor) : always
  cursor.expect(')', 'to close the count')
  return { kind: 'count', binders, body, ...cursor.since(start) }
}

function atBinderGroup(cursor: Cursor, ahead: number): boolean {
  let at = ahead
  while (cursor.atName(at) && cursor.at(',', at + 1)) at += 2
  return cursor.atName(at) && cursor.at(':', at + 1)
}

function parsePrimary(cursor: Cursor): Expression {
  const { source, start } = cursor
  if (cursor.take('(')) {
    if (cursor.at(')')) cursor.failExpecting('a name')
    const items = cursor.list(')', parseArgument)
    return items.length === 1 ? (items[0] as Expression) : { kind: 'tuple', source, start, end: cursor.end, items }
  }
  if (cursor.take('{')) {
    const items = cursor.list('}', start === cursor.contentsAt ? parseMemberOrRun : parseMember)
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

function parseMemberOrRun(cursor: Cursor): Expression {
  return cursor.plainRun('members') ?? parseMember(cursor)
}

export function parseMember(cursor: Cursor): Expression {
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

/** `x: S`, `u, v: S` or `x: m(a)`. */
function parseBinderGroup(cursor: Cursor): Binder[] {
  const { start } = cursor
  const isNew = cursor.atName(1) && cursor.take('new')
  const isGroup = atBinderGroup(cursor, 0) && !isNew
  const names = [cursor.name('a name')]
  while (isGroup && cursor.take(',')) names.push(cursor.name('a name'))
  const { text } = names[0] as Name
  if (cursor.at('in'))
    cursor.fail(cursor.span, `expected \`:\` and the set of \`${text}\`, found \`in\``, `write \`${text}: …\``)
  cursor.expect(':', `and the set of \`${text}\``)
  const keys = cursor.atName() && cursor.at('(', 1) ? parseCall(cursor) : undefined
  const set = keys?.callee ?? cursor.name('the name of a set')
  return names.map((name) => ({ name, set, keys, isNew, ...cursor.since(start) }))
}

/** Up to and including the `)`. */
export function parseParameters(cursor: Cursor): Binder[] {
  return cursor.list(')', parseBinderGroup).flat()
}

export function parseBinders(cursor: Cursor): Binder[] {
  const groups = [parseBinderGroup(cursor)]
  while (cursor.take(',')) groups.push(parseBinderGroup(cursor))
  return groups.flat()
}
