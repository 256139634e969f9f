import type { Source, Span } from '../../../../shared/language/span'

export interface List extends Span {
  readonly items: Item[]
}
export type Item = List | string

/** The nested lists that CIL is made of. Unmatched brackets are left for the compiler to report. */
export function parseLists(source: Source): Item[] {
  const open: { start: number; items: Item[] }[] = [{ start: 0, items: [] }]
  for (const { 0: token, index } of source.text.matchAll(/;.*|[()]|"[^"\n]*"|[^\s();]+/g)) {
    if (token === '(') open.push({ start: index, items: [] })
    else if (token === ')' && open.length > 1) {
      const { start, items } = open.pop() as (typeof open)[number]
      open.at(-1)?.items.push({ source, start, end: index + 1, items })
    } else if (!token.startsWith(';')) open.at(-1)?.items.push(token)
  }
  return [...(open[0]?.items ?? []), ...(open.length > 1 ? ['('] : [])]
}

export function itemsOf(item: Item | undefined): Item[] {
  return typeof item === 'object' ? item.items : []
}
