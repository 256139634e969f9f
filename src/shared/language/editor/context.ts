import { tokenFrom } from '../edit/lists'
import type { ParsedFile } from '../parse/parse'

const ITEM_STARTS = new Set('model set relation map command define constraint invariant state leak'.split(' '))

/** What surrounds the cursor. It is read from tokens, since the item being typed rarely parses. */
export interface Context {
  /** Where the word being typed starts. */
  readonly from: number
  /** The texts of the tokens before that word, nearest first, back to the start of the item. */
  readonly before: readonly string[]
  readonly startsLine: boolean
  /** The keyword of the item that the cursor is in or after. */
  readonly item?: string
  readonly braces: number
  /** The innermost open parenthesis: what precedes it, and which argument the cursor is at. */
  readonly call?: { readonly name: string; readonly argument: number }
  /** The map whose application ends just before the previous token, as `con` in `con(e).` or `cl(e) =`. */
  readonly applied?: { readonly name: string; readonly field?: string }
  readonly variables: ReadonlyMap<string, string>
}

/** Nothing inside a comment. */
export function contextAt({ source, tokens }: ParsedFile, offset: number): Context | undefined {
  const { kinds, texts, starts, ends } = tokens
  const isInComment = ({ start, end }: { start: number; end: number }): boolean =>
    start < offset && (offset < end || (offset === end && source.text[start + 1] === '/'))
  if (tokens.comments.some(isInComment)) return undefined
  let next = tokenFrom(tokens, offset)
  const isTyping = next > 0 && kinds[next - 1] !== 'symbol' && (ends[next - 1] as number) >= offset
  if (isTyping) next--
  const from = isTyping ? (starts[next] as number) : offset
  const symbol = (at: number): string | undefined => (kinds[at] === 'symbol' ? texts[at] : undefined)

  let first = next - 1
  const opensItem = (at: number): boolean =>
    kinds[at] === 'keyword' && ITEM_STARTS.has(texts[at] as string) && symbol(at - 1) !== '->'
  while (first > 0 && !opensItem(first)) first--
  first = Math.max(first, 0)

  const variables = new Map<string, string>()
  const open: { name: string; argument: number }[] = []
  let closed: { name: string; at: number } | undefined
  let braces = 0
  for (let at = first; at < next; at++) {
    const innermost = open.at(-1)
    if (symbol(at) === ':' && at + 1 < next) {
      // In `u, v: U`, the names go back to one that is the set of an earlier binder.
      for (let name = at - 1; symbol(name) === undefined && symbol(name - 1) !== ':'; name -= 2) {
        variables.set(texts[name] as string, texts[at + 1] as string)
        if (symbol(name - 1) !== ',') break
      }
    } else if (symbol(at) === '{') braces++
    else if (symbol(at) === '}') braces--
    else if (symbol(at) === '(') open.push({ name: texts[at - 1] ?? '', argument: 0 })
    else if (symbol(at) === ',' && innermost) innermost.argument++
    else if (symbol(at) === ')') closed = { name: open.pop()?.name ?? '', at }
  }
  const hasField = closed?.at === next - 4 && symbol(next - 3) === '.'
  return {
    from,
    before: texts.slice(Math.max(first, next - 4), next).reverse(),
    startsLine: next === 0 || source.text.slice(ends[next - 1], from).includes('\n'),
    item: next > 0 && opensItem(first) ? texts[first] : undefined,
    braces,
    call: open.at(-1),
    applied:
      closed && (hasField || closed.at === next - 2)
        ? { name: closed.name, field: hasField ? texts[next - 2] : undefined }
        : undefined,
    variables,
  }
}
