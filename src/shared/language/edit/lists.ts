import type { Tokens } from '../parse/lexer'
import type { ParsedFile } from '../parse/parse'
import type { Span } from '../span'
import { endOfOwnLine, erasing, indentOf, lineEnd, lineStart } from './layout'
import { inserting, replacing, type TextEdit } from './text-edit'

const LINE_WIDTH = 100

/** An item of a list in braces, with any parentheses that the syntax tree leaves out. */
interface Slot extends Span {
  readonly comma?: Span
}

/** The index of the first token that starts at or after the offset. */
export function tokenFrom({ starts }: Tokens, offset: number): number {
  let [low, high] = [0, starts.length - 1]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((starts[middle] as number) < offset) low = middle + 1
    else high = middle
  }
  return low
}

function slotsOf({ source, tokens }: ParsedFile, list: Span): Slot[] {
  const slots: Slot[] = []
  let start: number | undefined
  let depth = 0
  for (let at = tokenFrom(tokens, list.start) + 1; (tokens.starts[at] as number) < list.end; at++) {
    const symbol = tokens.kinds[at] === 'symbol' ? tokens.texts[at] : undefined
    const here = { source, start: tokens.starts[at] as number, end: tokens.ends[at] as number }
    if (depth === 0 && (symbol === ',' || symbol === '}')) {
      if (start !== undefined)
        slots.push({ source, start, end: tokens.ends[at - 1] as number, comma: symbol === ',' ? here : undefined })
      start = undefined
      continue
    }
    start ??= here.start
    if (symbol === '(' || symbol === '{') depth++
    else if (symbol === ')' || symbol === '}') depth--
  }
  return slots
}

/** Adds to the end of a list in braces, on a new line where the list is laid out so. */
export function appendToList(file: ParsedFile, list: Span, item: string): TextEdit[] {
  const { source } = file
  const { text } = source
  const last = slotsOf(file, list).at(-1)
  if (!last) {
    const isBlank = text.slice(list.start + 1, list.end - 1).trim() === ''
    return [isBlank ? replacing(list, `{ ${item} }`) : inserting(source, list.start + 1, ` ${item}`)]
  }
  const indent = indentOf(last)
  const ownEnd = endOfOwnLine(last)
  if (indent !== undefined && ownEnd !== undefined && (last.comma?.end ?? 0) <= ownEnd) {
    const line = inserting(source, ownEnd, `\n${indent}${item}${last.comma ? ',' : ''}`)
    return last.comma ? [line] : [inserting(source, last.end, ','), line]
  }
  const line = text.slice(lineStart(text, last.end), lineEnd(text, last.end))
  const wrapped = `\n${/^\s*/.exec(line)?.[0]}${lineStart(text, last.end) <= list.start ? '  ' : ''}`
  return [inserting(source, last.end, `,${line.length + item.length > LINE_WIDTH ? wrapped : ' '}${item}`)]
}

/** Takes items out of a list in braces, by position. Comments between items stay. */
export function removeFromList(file: ParsedFile, list: Span, positions: ReadonlySet<number>): TextEdit[] {
  const slots = slotsOf(file, list)
  const edits = slots.flatMap((slot, position) => {
    if (!positions.has(position)) return []
    const { comma } = slot
    if (!comma) return erasing(slot)
    return comma.start === slot.end ? erasing({ ...slot, end: comma.end }) : [erasing(slot), erasing(comma)]
  })
  const lastKept = slots.findLast((_, position) => !positions.has(position))
  const isLeftOver = lastKept?.comma && !slots.at(-1)?.comma
  return isLeftOver ? [...edits, replacing(lastKept.comma as Span, '')] : edits
}
