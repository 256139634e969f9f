// kubectl prints a whole cluster as one List. Parsed at once, YAML takes twenty times its size in memory, so it is cut into
// batches of items. Only kubectl's own first and last lines are recognised: nothing in them bears on an item.

/** A stretch of whole items, if no quote or bracket is open at either end. It then parses as a list, and otherwise does not. */
export interface Batch {
  readonly start: number
  readonly text: string
}

const LONGEST_END = 400
const HEAD = /^(?:---\n)?(?:apiVersion: v1\n|kind: List\n)*items:\n(?=( *- ))/
const TAIL = /(?<=\n)(?:(?:apiVersion: v1|kind: List|metadata:(?: \{\})?(?:\n +\w+: (?:""|''))*)(?:\n|$))*\s*$/

/** Each has about `length` characters. None where the text is not such a List. */
export function batchesOf(text: string, length: number): Batch[] {
  const [first, itemStart] = HEAD.exec(text) ?? []
  const last = first && TAIL.exec(text.slice(-LONGEST_END))?.[0]
  if (!first || last === undefined || !(first + last).includes('kind: List')) return []
  const itemsEnd = text.length - last.length
  const batches: Batch[] = []
  for (let start = first.length; start < itemsEnd; ) {
    const end = Math.min(text.indexOf(`\n${itemStart}`, start + length) + 1 || itemsEnd, itemsEnd)
    batches.push({ start, text: text.slice(start, end) })
    start = end
  }
  return batches
}
