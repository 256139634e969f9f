// kubectl prints a whole cluster as one List. Parsed at once it takes twenty times its size in memory, so it is cut into
// batches of items. Only kubectl's own first and last lines are recognised: nothing in them bears on an item.

/** A stretch of whole items, if no quote or bracket is open at either end. It then parses as a list, and otherwise does not. */
export interface Batch {
  readonly start: number
  /** Of `text` in the List's text. */
  readonly base: number
  readonly text: string
}

const LONGEST_END = 400

const FORMS = [
  {
    head: /^(?:---\n)?(?:apiVersion: v1\n|kind: List\n)*items:\n(?=( *- ))/,
    tail: /(?<=\n)(?:(?:apiVersion: v1|kind: List|metadata:(?: \{\})?(?:\n +\w+: (?:""|''))*)(?:\n|$))*\s*$/,
    brackets: ['', ''],
  },
  {
    head: /^\{\n(?: +(?:"apiVersion": "v1"|"kind": "List"),\n)* +"items": \[\n(?=( +\{\n))/,
    tail: /(?<=\n) +\](?:,\s*(?:"apiVersion": "v1"|"kind": "List"|"metadata": \{(?:\s*"\w+": "",?)*\s*\}))*\s*\}\s*$/,
    brackets: ['[', ']'],
  },
] as const

/** Each has about `length` characters. None where the text is not such a List. */
export function batchesOf(text: string, length: number): Batch[] {
  for (const { head, tail, brackets } of FORMS) {
    const [first, itemStart] = head.exec(text) ?? []
    const last = first && tail.exec(text.slice(-LONGEST_END))?.[0]
    if (!first || last === undefined || !/kind"?: "?List/.test(first + last)) continue
    const [open, close] = brackets
    const itemsEnd = text.length - last.length
    const batches: Batch[] = []
    for (let start = first.length; start < itemsEnd; ) {
      const end = Math.min(text.indexOf(`\n${itemStart}`, start + length) + 1 || itemsEnd, itemsEnd)
      batches.push({ start, base: start - open.length, text: open + text.slice(start, end) + close })
      start = end
    }
    return batches
  }
  return []
}
