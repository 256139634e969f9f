// An old or decoded value is often kept in a comment near its Secret, and a whole Secret may be commented out.

import { DROPPED, type Secret } from '../../family'
import type { Stretch } from './parts'
import type { Mapping } from './tree'

/** A line with no value on it: dashes, anchors and tags at most. */
const WITHOUT_VALUE = /^(?:[ \t-]|[&!]\S*(?!\S))*(?:#.*)?$/s

function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1
}

function commentsIn(text: string, start: number, end: number): Secret[] {
  return Array.from(text.slice(start, end).matchAll(/(?<![^ \t\n])#[^\n]*/g), ({ 0: comment, index }) => ({
    start: start + index,
    end: start + index + comment.length,
    instead: `# ${DROPPED}`,
  }))
}

/** Past all that is indented as far as its keys, such as a tag in place of the last value, and the comments below it. */
export function endOfBlock(text: string, { start, end }: Mapping): number {
  const column = start - startOfLine(text, start)
  const rest = new RegExp(
    `[^\\n]*(?:\\n(?:[ \\t]*(?:#[^\\n]*)?(?=\\n|$)|(?!---|\\.\\.\\.|====) {${column}}[^\\n]*))*`,
    'y',
  )
  // A block scalar ends with its line end.
  rest.lastIndex = text[end - 1] === '\n' ? end - 1 : end
  rest.test(text)
  return start + text.slice(start, rest.lastIndex).trimEnd().length
}

/** Up to the nearest value above and below. */
export function commentsAround(text: string, { start, end }: Stretch): Secret[] {
  let first = startOfLine(text, start)
  if (!WITHOUT_VALUE.test(text.slice(first, start))) first = start
  else
    while (first > 0 && WITHOUT_VALUE.test(text.slice(startOfLine(text, first - 1), first - 1)))
      first = startOfLine(text, first - 1)
  const below = /(?:[\s,\]}]*#[^\n]*)*/y
  below.lastIndex = end
  below.test(text)
  return [...commentsIn(text, first, start), ...commentsIn(text, end, below.lastIndex)]
}

export function commentedOutSecrets(text: string, holdsSecret: (comments: string) => boolean): Secret[] {
  const runs = text.matchAll(/(?<![^\n])[ \t]*#[^\n]*(?:\s*\n[ \t]*#[^\n]*)*/g)
  return [...runs].flatMap(({ 0: run, index }) => (holdsSecret(run) ? commentsIn(text, index, index + run.length) : []))
}
