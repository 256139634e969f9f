import { eachName, type Role } from '../edit/names'
import type { ParsedFile } from '../parse/parse'

export type Colour = Exclude<Role, 'builtin' | 'model'> | 'keyword' | 'category' | 'comment' | 'operator'

export interface Highlight {
  readonly start: number
  readonly end: number
  readonly colour: Colour
}

const OPERATORS = new Set(['->', ':=', '=', '!=', '|', '*', '+', '-', '<', '<=', '>', '>=', '..'])

/** In order. The parser decides, so `add` is a keyword in one place and a name in the next. */
export function highlight({ items, tokens }: ParsedFile): Highlight[] {
  const roles = new Map<number, Colour>()
  eachName(items, ({ start }, role) =>
    roles.set(start, role === 'builtin' ? 'keyword' : role === 'model' ? 'title' : role),
  )
  const marks = tokens.comments.map((comment): Highlight => ({ ...comment, colour: 'comment' }))
  tokens.kinds.forEach((kind, at) => {
    const start = tokens.starts[at] as number
    const isOperator = kind === 'symbol' && OPERATORS.has(tokens.texts[at] as string)
    const colour = kind === 'keyword' || kind === 'category' ? kind : isOperator ? 'operator' : roles.get(start)
    if (colour) marks.push({ start, end: tokens.ends[at] as number, colour })
  })
  return marks.sort((a, b) => a.start - b.start)
}
