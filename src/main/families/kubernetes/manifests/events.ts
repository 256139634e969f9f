// The YAML parser's events for a document, with kubectl's leniency and errors that quote nothing.

import { EVENT_ID, type Event, parseEvents, YAMLException } from 'js-yaml'
import { InputError } from '../../../../shared/api/input-error'
import { DEEPEST_NESTING } from '../../../../shared/api/limits'
import { positionOf, type Source } from '../../../../shared/language/span'
import { DROPPED } from '../../family'
import { batchesOf } from './batches'

/** The events' offsets are into `text`, which starts at `base` in its file. */
export interface Parsed {
  readonly base: number
  readonly text: string
  readonly events: readonly Event[]
}

/** Spaces that were put in at an offset, for the parser's sake. */
type Padding = readonly [offset: number, length: number]

const TEMPLATE_LINE = /^[ \t]*(- +)?([\w./"-]+:[ \t]+[\w.-]*)?\{\{/m
/** How many characters may be parsed again for one document. */
const MOST_REPARSED = 20_000_000
/** Starting the parser costs more than a small document does, so about this many characters are parsed together. */
export const BATCH_LENGTH = 100_000

/** Where kubectl and the standard part. Editors show neither what kubectl sees nor that there is anything to see. */
const DISPUTED = /[\r\u0085\u2028\u2029\ufeff]|(?:^|\n)(?:\.\.\.|---[^ \t\n])/g
/** Where files were joined, the mark of one may stand before its first key. */
const BEFORE_FIRST_KEY = /^(?:---[ \t]*\n)?\ufeff(?=apiVersion:|kind:)/
const AFTER_THE_END = /^\.\.\.(?:\s+#[^\n]*|\s|\.\.\.)*$/

const STAND_IN = /\{apiVersion: v1, kind: List, (?:roleRef: null, )?\(dropped\) ([^\n]*)/

export class Fault extends InputError {
  constructor(
    source: Source,
    readonly offset: number,
    readonly reason: string,
  ) {
    const { line, column } = positionOf({ source, start: offset, end: offset })
    super(`${source.name}:${line}:${column}: ${reason}`)
  }
}

export function faultAt(source: Source, offset: number, message: string): InputError {
  return new Fault(source, offset, message)
}

/** For a document that cannot be stored. It is a manifest that does not parse, for the same reason, and may grant as much. */
export function standInForFault({ reason }: Fault, mayGrant: boolean): string {
  return `{apiVersion: v1, kind: List, ${mayGrant ? 'roleRef: null, ' : ''}${DROPPED} ${reason}`
}

export function templateFault(source: Source, offset: number): InputError {
  return faultAt(
    source,
    offset,
    'this is a template that has not been rendered. For a Helm chart, run: helm template CHART | leakpath audit -',
  )
}

function disputeOver(character: string): string {
  if (character === '\ufeff')
    return 'there is a byte-order mark here, which kubectl takes for part of a word. Take it out.'
  const name =
    character === '\r'
      ? 'a carriage return without a line feed'
      : `the character U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`
  return `kubectl begins a new line at ${name}, and other tools do not. Take it out, or give the objects as JSON.`
}

function refuseDisputed(source: Source, base: number, text: string): void {
  for (const { 0: found, index } of text.matchAll(DISPUTED)) {
    if (found.length === 1) throw faultAt(source, base + index, disputeOver(found))
    const start = found.startsWith('\n') ? index + 1 : index
    if (!found.endsWith('...'))
      throw faultAt(source, base + start, 'this line begins with ---, and so must be --- alone.')
    if (!AFTER_THE_END.test(text.slice(start)))
      throw faultAt(
        source,
        base + start,
        'kubectl passes over all from this ... to the next ---. Write --- in its place.',
      )
  }
}

function withoutPadding(events: readonly Event[], paddings: readonly Padding[]): readonly Event[] {
  if (paddings.length === 0) return events
  const original = (padded: number): number =>
    paddings.reduceRight((offset, [at, length]) => (offset > at ? Math.max(at, offset - length) : offset), padded)
  for (const event of events as unknown as Record<string, number>[])
    for (const [key, value] of Object.entries(event))
      if (/^(start|(value|anchor|tag)(Start|End))$/.test(key)) event[key] = original(value)
  return events
}

/** The standard wants the lines within brackets or quotes indented, and kubectl does not. Spaces change nothing there. */
function parse(source: Source, base: number, written: string): Parsed {
  let first: YAMLException | undefined
  const paddings: Padding[] = []
  for (let [text, spent] = [written, 0]; spent < MOST_REPARSED; spent += text.length) {
    try {
      return { base, text: written, events: withoutPadding(parseEvents(text, { maxDepth: DEEPEST_NESTING }), paddings) }
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error
      first ??= error
      const position = error.mark?.position ?? text.length
      if (error.reason !== 'deficient indentation' || position >= text.length) break
      const start = text.lastIndexOf('\n', position - 1) + 1
      const length = Math.max(8, 2 * (position - start))
      paddings.push([start, length])
      text = text.slice(0, start) + ' '.repeat(length) + text.slice(start)
    }
  }
  const standIn = STAND_IN.exec(written)
  if (standIn) throw faultAt(source, base + standIn.index, standIn[1] as string)
  const { reason, mark } = first as YAMLException
  const position = mark?.position ?? 0
  const lineEnd = written.indexOf('\n', position)
  const template = written.slice(0, lineEnd < 0 ? undefined : lineEnd).search(TEMPLATE_LINE)
  if (template >= 0) throw templateFault(source, base + template)
  const space = written.slice(0, lineEnd < 0 ? undefined : lineEnd).search(/(?<=^ *|[:-])\u00a0/m)
  if (space >= 0)
    throw faultAt(source, base + space, 'this is a no-break space, which YAML takes for a letter. Write a plain one.')
  // The library's own message quotes the lines around, which may be a Secret's.
  const cause =
    reason === 'deficient indentation'
      ? 'a bracket or quote before this is not closed'
      : reason.replace(/: .*| ["'].{2,}/s, '')
  throw faultAt(source, base + position, `this is not valid YAML or JSON: ${cause}.`)
}

/** Nothing where the documents need leniency or have a fault, which is then looked for in each on its own. */
export function parseTogether(base: number, text: string): Parsed | undefined {
  if (text.search(DISPUTED) >= 0) return undefined
  try {
    return { base, text, events: parseEvents(text, { maxDepth: DEEPEST_NESTING }) }
  } catch (error) {
    if (error instanceof YAMLException) return undefined
    throw error
  }
}

/** A long List comes as several documents, each a list of some of its items. */
export function* parseDocument(source: Source, start: number, end: number): Generator<Parsed> {
  const base = start + (BEFORE_FIRST_KEY.exec(source.text.slice(start, end))?.[0].length ?? 0)
  const text = source.text.slice(base, end)
  refuseDisputed(source, base, text)
  const batches = text.length > BATCH_LENGTH ? batchesOf(text, BATCH_LENGTH) : []
  const [first] = batches
  if (!first) return yield parse(source, base, text)
  for (const batch of batches) {
    const parsed = parseTogether(base + batch.start, batch.text)
    if (parsed?.events[1]?.type === EVENT_ID.SEQUENCE) yield parsed
    else {
      // The List without the items so far, and with every offset as it is.
      const blank = '\n'.repeat(batch.start - first.start)
      return yield parse(source, base, text.slice(0, first.start) + blank + text.slice(batch.start))
    }
  }
}
