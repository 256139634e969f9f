/** An S-expression. The constructors simplify, so that a plain command stays a plain STRIPS action. */
export type Expression = string | readonly Expression[]

export const TRUE: Expression = ['and']
export const FALSE: Expression = ['or']

const LINE_WIDTH = 100

function junction(word: 'and' | 'or', parts: readonly Expression[]): Expression {
  const [neutral, decisive] = word === 'and' ? [TRUE, FALSE] : [FALSE, TRUE]
  const flat = parts.flatMap((part) => (typeof part !== 'string' && part[0] === word ? part.slice(1) : [part]))
  if (flat.includes(decisive)) return decisive
  return flat.length > 1 ? [word, ...flat] : (flat[0] ?? neutral)
}

export function and(parts: readonly Expression[]): Expression {
  return junction('and', parts)
}

export function or(parts: readonly Expression[]): Expression {
  return junction('or', parts)
}

export function not(body: Expression): Expression {
  if (body === TRUE || body === FALSE) return body === TRUE ? FALSE : TRUE
  return typeof body !== 'string' && body[0] === 'not' ? (body[1] as Expression) : ['not', body]
}

export function exists(variables: readonly string[], body: Expression): Expression {
  return variables.length === 0 || body === FALSE ? body : ['exists', variables, body]
}

export function forall(variables: readonly string[], body: Expression): Expression {
  return variables.length === 0 || body === TRUE ? body : ['forall', variables, body]
}

export function implies(premise: Expression, conclusion: Expression): Expression {
  const isTrivial = [premise, conclusion].some((part) => part === TRUE || part === FALSE)
  return isTrivial ? or([not(premise), conclusion]) : ['imply', premise, conclusion]
}

/** Whether two rows of variables and constants are the same. */
export function equal(left: readonly string[], right: readonly string[]): Expression {
  return and(
    left.map((a, column) => {
      const b = right[column] as string
      if (a === b) return TRUE
      return a.startsWith('?') || b.startsWith('?') ? ['=', a, b] : FALSE
    }),
  )
}

function oneLine(expression: Expression): string {
  return typeof expression === 'string' ? expression : `(${expression.map(oneLine).join(' ')})`
}

export function print(expression: Expression, indent: number): string {
  const text = oneLine(expression)
  if (typeof expression === 'string' || indent + text.length <= LINE_WIDTH) return text
  const [head = '', ...rest] = expression
  return `(${oneLine(head)}${rest.map((part) => `\n${' '.repeat(indent + 2)}${print(part, indent + 2)}`).join('')})`
}
