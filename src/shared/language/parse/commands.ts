import type { Cursor } from './cursor'
import { parseBinders, parseCall, parseFormula, parseParameters, parseTerm } from './expressions'
import type { Clause, CommandSyntax, EffectSyntax } from './syntax'

const CLAUSE_WORDS = ['pre', 'post', 'do', 'by', 'takes']
const COSTS = ['victim', 'exploit'] as const
const EFFECT_WORDS = ['add', 'remove', 'unset', 'destroy', 'for', 'if']

export function parseCommand(cursor: Cursor): CommandSyntax {
  const { start } = cursor
  const internal = cursor.take('internal')
  cursor.expect('command', 'after `internal`')
  const name = cursor.name("the command's name")
  const parameters = cursor.take('(') ? parseParameters(cursor) : []
  cursor.expect('{', 'to open the command')
  const clauses = cursor.block(parseClause, () => CLAUSE_WORDS.some((word) => cursor.at(word)))
  return { kind: 'command', name, internal, parameters, clauses, ...cursor.since(start) }
}

function parseClause(cursor: Cursor): Clause {
  const { start } = cursor
  if (cursor.take('pre')) return { kind: 'pre', formula: parseFormula(cursor), ...cursor.since(start) }
  if (cursor.take('post')) return { kind: 'post', effect: parseEffect(cursor), ...cursor.since(start) }
  if (cursor.take('do')) return { kind: 'do', call: parseCall(cursor), ...cursor.since(start) }
  if (cursor.take('by')) return { kind: 'by', performer: parseTerm(cursor), ...cursor.since(start) }
  if (!cursor.take('takes')) cursor.failExpecting('`pre`, `post`, `do`, `by`, `takes` or `}`', CLAUSE_WORDS)
  const what = COSTS.find((each) => cursor.take(each)) ?? cursor.failExpecting('`victim` or `exploit`', COSTS)
  const condition = cursor.take('if') ? parseFormula(cursor) : undefined
  return { kind: 'takes', what, condition, ...cursor.since(start) }
}

/** A map may be named like an effect, so only the `:=` further on tells. */
function atAssignment(cursor: Cursor): boolean {
  const next = cursor.at('(', 1) ? cursor.pastParentheses(1) : 1
  const isMiswritten = !cursor.at('if') && ['=', '+=', '-='].some((operator) => cursor.at(operator, next))
  return cursor.at(':=', next) || cursor.at('.', next) || isMiswritten
}

function parseEffect(cursor: Cursor): EffectSyntax {
  const { start } = cursor
  if (atAssignment(cursor)) {
    const target = parseTerm(cursor)
    if (cursor.at('=')) cursor.fail(cursor.span, 'a `post` assigns with `:=`', 'write `:=`')
    cursor.expect(':=', 'and the new value')
    return { kind: 'assign', target, value: parseTerm(cursor), ...cursor.since(start) }
  }
  for (const [kind, preposition] of [
    ['add', 'to'],
    ['remove', 'from'],
  ] as const) {
    if (!cursor.take(kind)) continue
    const value = parseTerm(cursor)
    cursor.expect(preposition, `after what to ${kind}`)
    return { kind, value, target: parseTerm(cursor), ...cursor.since(start) }
  }
  if (cursor.take('destroy')) return { kind: 'destroy', entity: parseTerm(cursor), ...cursor.since(start) }
  if (cursor.take('unset')) return { kind: 'unset', target: parseTerm(cursor), ...cursor.since(start) }
  if (cursor.at('if')) return parseIf(cursor)
  if (!cursor.take('for'))
    cursor.failExpecting('`add`, `remove`, `unset`, `destroy`, `for`, `if` or an assignment', EFFECT_WORDS)
  const binders = parseBinders(cursor)
  const where = cursor.take('where') ? parseFormula(cursor) : undefined
  const effects = parseBlock(cursor, 'to open the loop')
  return { kind: 'for', binders, where, effects, ...cursor.since(start) }
}

function parseIf(cursor: Cursor): EffectSyntax {
  const { start } = cursor
  cursor.take('if')
  const condition = parseFormula(cursor)
  const effects = parseBlock(cursor, 'before the effects')
  let otherwise: EffectSyntax[] = []
  if (!atAssignment(cursor) && cursor.take('else')) {
    otherwise = cursor.at('if') ? [cursor.nested(parseIf)] : parseBlock(cursor, 'after `else`')
  }
  return { kind: 'if', condition, effects, otherwise, ...cursor.since(start) }
}

function parseBlock(cursor: Cursor, purpose: string): EffectSyntax[] {
  cursor.expect('{', purpose)
  return cursor.nested(() => cursor.block(parseLoopEffect, () => cursor.atName()))
}

function parseLoopEffect(cursor: Cursor): EffectSyntax {
  if (!atAssignment(cursor)) cursor.take('post')
  return parseEffect(cursor)
}
