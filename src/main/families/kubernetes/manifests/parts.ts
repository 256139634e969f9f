// kubectl cuts a file into documents before it parses any. If the file begins with `{`, it takes one JSON value after
// another for as long as that works. The rest is YAML, which it cuts at each line that begins with `---`, wherever that is.

import type { InputError } from '../../../../shared/api/input-error'
import type { Source } from '../../../../shared/language/span'
import { faultAt } from './events'
import { jsonAt, NotJson } from './json'
import { LOGS_START, logsAt } from './logs'
import type { YamlNode } from './tree'

export interface Stretch {
  readonly start: number
  readonly end: number
}

export type Part = Stretch &
  (
    | { readonly kind: 'yaml' }
    | { readonly kind: 'logs'; readonly fault?: InputError }
    | { readonly kind: 'json'; readonly documents: Iterable<YamlNode> }
    | { readonly kind: 'broken'; readonly fault: InputError }
  )

/** kubectl looks no further for the brace. */
const JSON_START = /^\s{0,4095}\{/
/** What is JSON for this long is meant as JSON, and would take much memory to try as YAML. */
const SURELY_JSON = 1_000_000

function pastSpace(text: string, offset: number): number {
  const space = /[ \t\r\n]*/y
  space.lastIndex = offset
  return offset + (space.exec(text) as RegExpExecArray)[0].length
}

function logsPart(source: Source, start: number, seen: Set<string>, isOutOfReach: boolean): Part {
  const { end, doubt } = logsAt(source.text, start, seen, isOutOfReach)
  return { kind: 'logs', start, end, fault: doubt ? faultAt(source, start, doubt) : undefined }
}

/** Returns where the YAML begins. */
function* jsonParts(source: Source, logs: Set<string>): Generator<Part, number> {
  const { text } = source
  for (let [end, count] = [0, 0]; ; ) {
    const start = pastSpace(text, end)
    if (start === text.length) return start
    let part: Part
    if (count > 0 && text.startsWith(LOGS_START, start)) part = logsPart(source, start, logs, count > 1)
    else {
      try {
        if (text[start] !== '{') throw new NotJson(start)
        part = { kind: 'json', start, ...jsonAt(text, start) }
        count++
      } catch (error) {
        if (!(error instanceof NotJson)) throw error
        if (error.offset - start < SURELY_JSON) return end > 0 ? Math.max(end, text.lastIndexOf('\n', start) + 1) : 0
        const cause = error.offset < text.length ? 'this is not valid JSON.' : 'this JSON is cut short.'
        part = { kind: 'broken', start, end: text.length, fault: faultAt(source, error.offset, cause) }
      }
    }
    yield part
    end = part.end
  }
}

export function* partsOf(source: Source): Generator<Part> {
  const { text } = source
  const logs = new Set<string>()
  let start = JSON_START.test(text) ? yield* jsonParts(source, logs) : 0
  // Directives belong to the document after them.
  const boundary = new RegExp(`\\n(?:(?:%[^\\n]*\\n){0,9}---|(${LOGS_START}))`, 'g')
  boundary.lastIndex = start
  for (let found = boundary.exec(text); found; found = boundary.exec(text)) {
    yield { kind: 'yaml', start, end: found.index + 1 }
    start = found.index + 1
    if (!found[1]) continue
    const part = logsPart(source, start, logs, false)
    yield part
    start = part.end
    boundary.lastIndex = start
  }
  if (start < text.length) yield { kind: 'yaml', start, end: text.length }
}
