// The YAML parser's events for one document after another, with kubectl's leniency and errors that quote nothing.

import { type Event, parseEvents, YAMLException } from 'js-yaml'
import { InputError } from '../../../../shared/api/input-error'
import { DEEPEST_NESTING } from '../../../../shared/api/limits'
import { positionOf, type Source } from '../../../../shared/language/span'
import { batchesOf } from './batches'

/** The events' offsets are into `text`, which starts at `base` in its file. */
export interface Parsed {
  readonly base: number
  readonly text: string
  readonly events: readonly Event[]
}

const TEMPLATE_LINE = /^[ \t]*(- +)?([\w./"-]+:[ \t]+[\w.-]*)?\{\{/m
/** Directives belong to the document after them. */
const NEXT_DOCUMENT = /^(%.*\n)*---(?=\s|$)/gm
/** kubectl also takes one JSON object after another, as jq prints them. */
const NEXT_IN_JSON = /^---(?=\s|$)|^\{(?<=\}\s*\{)/gm
/** How many characters may be parsed again for one document. */
const MOST_REPARSED = 20_000_000
/** Starting the parser costs more than a small document does, so about this many characters are parsed together. */
const BATCH_LENGTH = 100_000

export function faultAt(source: Source, offset: number, message: string): InputError {
  const { line, column } = positionOf({ source, start: offset, end: offset })
  return new InputError(`${source.name}:${line}:${column}: ${message}`)
}

export function templateFault(source: Source, offset: number): InputError {
  return faultAt(
    source,
    offset,
    'this is a template that has not been rendered. For a Helm chart, run: helm template CHART | leakpath audit -',
  )
}

/** With the line at `position` joined to the last one that has more than a comment. Every offset stays as it is. */
function joined(text: string, position: number): string {
  let end = text.lastIndexOf('\n', position)
  while (end > 0) {
    const start = text.lastIndexOf('\n', end - 1) + 1
    const code = text
      .slice(start, end)
      .replace(/"(\\.|[^"\\])*"?|'[^']*'?|(^|\s)#.*/g, (part) => (/^["']/.test(part) ? part : ''))
    if (code.trim()) return text.slice(0, start + code.length).padEnd(position) + text.slice(position)
    end = start - 1
  }
  return text
}

/** The standard wants the lines within brackets or quotes indented, and kubectl does not. */
function parse(source: Source, base: number, written: string): Parsed {
  let first: YAMLException | undefined
  for (let [text, spent] = [written, 0]; spent < MOST_REPARSED; spent += text.length) {
    try {
      return { base, text, events: parseEvents(text, { maxDepth: DEEPEST_NESTING }) }
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error
      first ??= error
      const next = error.reason === 'deficient indentation' ? joined(text, error.mark?.position ?? 0) : text
      if (next === text) break
      text = next
    }
  }
  const { reason, mark } = first as YAMLException
  const position = mark?.position ?? 0
  const lineEnd = written.indexOf('\n', position)
  const template = written.slice(0, lineEnd < 0 ? undefined : lineEnd).search(TEMPLATE_LINE)
  if (template >= 0) throw templateFault(source, base + template)
  // The library's own message quotes the lines around, which may be a Secret's.
  const cause =
    reason === 'deficient indentation'
      ? 'a bracket or quote before this is not closed'
      : reason.replace(/: .*| ["'].{2,}/s, '')
  throw faultAt(source, base + position, `this is not valid YAML or JSON: ${cause}.`)
}

/** Nothing where the documents need leniency or have a fault, which is then looked for in each on its own. */
function parseTogether(base: number, text: string): Parsed | undefined {
  try {
    return { base, text, events: parseEvents(text, { maxDepth: DEEPEST_NESTING }) }
  } catch (error) {
    if (error instanceof YAMLException) return undefined
    throw error
  }
}

/** A long List comes as several documents, each a list of some of its items. */
function* parseInBatches(source: Source, base: number, text: string): Generator<Parsed> {
  const batches = text.length > BATCH_LENGTH ? batchesOf(text, BATCH_LENGTH) : []
  const [first] = batches
  if (!first) return yield parse(source, base, text)
  for (const batch of batches) {
    const parsed = parseTogether(base + batch.base, batch.text)
    if (parsed) yield parsed
    else {
      // The List without the items so far, and with every offset as it is.
      const blank = '\n'.repeat(batch.start - first.start)
      return yield parse(source, base, text.slice(0, first.start) + blank + text.slice(batch.start))
    }
  }
}

export function* parseDocuments(source: Source): Generator<Parsed> {
  const { text } = source
  const isJson = /^\s*\{/.test(text)
  const markers = Array.from(text.matchAll(isJson ? NEXT_IN_JSON : NEXT_DOCUMENT), ({ index }) => index)
  let base = 0
  let ends: number[] = []
  for (const end of [...markers.filter((index) => index > 0), text.length]) {
    ends.push(end)
    if (!isJson && end - base < BATCH_LENGTH && end < text.length) continue
    const together = ends.length > 1 && parseTogether(base, text.slice(base, end))
    if (together) yield together
    for (const each of together ? [] : ends) {
      yield* parseInBatches(source, base, text.slice(base, each))
      base = each
    }
    base = end
    ends = []
  }
}
