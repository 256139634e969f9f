// Takes what is not needed out of a listing as it streams by, one object at a time. Every line keeps its number, and each
// line that is kept keeps its bytes. What is not understood passes unchanged, up to the next `---`.

import type { Slimmer } from '../../../input/file'
import { DROPPED } from '../../family'
import { isManifest } from '../detect'
import { LOGS_END, LOGS_START } from '../manifests/logs'
import { scanJson } from './scan-json'
import { scanYaml } from './scan-yaml'
import { type Traits, unneededAmong, type Value } from './unneeded'

/** With Latin-1, each byte of UTF-8 is one character, and comes out as it went in. */
type Encoding = 'latin1' | 'utf16le'
/** Reads on from `at`, and says where it got to. Undefined where it needs more text, or cannot go on. */
type Step = (text: string, at: number) => number | undefined

/** A server stores no object of more than a few megabytes. */
const LONGEST_OBJECT = 32 * 2 ** 20
const SNIFFED = 2 ** 16
const MARK = /^(?:\xef\xbb\xbf|\ufeff)?/

const JSON_HEADER =
  '\\s*"(?:apiVersion|kind)":\\s*"[\\w./]*"|\\s*"metadata":\\s*\\{(?:\\s*"\\w+":\\s*"[\\w./=-]*",?)*\\s*\\}'
const JSON_LIST = new RegExp(`\\{(?:(?:${JSON_HEADER}),)*\\s*"items":\\s*\\[\\s*(?=\\{)`, 'y')
const JSON_LIST_END = new RegExp(`\\s*\\](?:,(?:${JSON_HEADER}))*\\s*\\}`, 'y')
const JSON_COMMA = /\s*,\s*(?=\{)/y
const JSON_SPACE = /[ \t\r\n]+/y
const YAML_SEPARATOR = /---[ \t]*\r?\n/y
const YAML_LIST = /(?:(?:apiVersion: v1|kind: List)\r?\n)*items:\r?\n(?=( *)- )/y
/** The parser refuses these, so they must reach it. */
const REFUSED =
  /[^\t\n\r -~\x80-\u2027\u202a-\ufefe\uff00-\ufffd]|\r(?!\n)|\xc2[\x80-\x9f]|\xe2\x80[\xa8\xa9]|\xef(?:\xbb\xbf|\xbf[\xbe\xbf])/

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

function lineEndsIn(text: string): string {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  return '\n'.repeat(count)
}

class ListingSlimmer implements Slimmer {
  private pending = ''
  private oddByte: Uint8Array = new Uint8Array()
  /** An object that was incomplete is scanned again only when there is twice as much of it. */
  private wanted = 0
  private isLast = false
  private kept: string[] = []
  private step: Step
  private jsonValues = 0

  constructor(
    private readonly encoding: Encoding,
    isJson: boolean,
  ) {
    this.step = (text) => this.keep(text, 0, MARK.exec(text)?.[0].length ?? 0, isJson ? this.jsonValue : this.document)
  }

  push(bytes: Uint8Array): Uint8Array {
    const all = Buffer.concat([this.oddByte, bytes])
    const end = this.encoding === 'latin1' ? all.length : all.length - (all.length % 2)
    this.pending += all.toString(this.encoding, 0, end)
    this.oddByte = Buffer.from(all.subarray(end))
    return this.pending.length < Math.max(this.wanted, 3) ? new Uint8Array() : this.advance()
  }

  end(): Uint8Array {
    this.isLast = true
    return Buffer.concat([this.advance(), Buffer.from(this.pending, this.encoding), this.oddByte])
  }

  private advance(): Uint8Array {
    const text = this.pending
    let at = 0
    while (at < text.length) {
      const next = this.step(text, at)
      if (next !== undefined) at = next
      else if (this.step !== this.passing && (this.isLast || text.length - at > LONGEST_OBJECT))
        this.step = this.passing
      else break
    }
    this.pending = text.slice(at)
    this.wanted = 2 * this.pending.length
    return Buffer.from(this.kept.splice(0).join(''), this.encoding)
  }

  private keep(text: string, start: number, end: number, next: Step): number {
    this.kept.push(text.slice(start, end))
    this.step = next
    return end
  }

  /** A dropped value stands on the last of its lines, so that whatever holds it ends where it did. */
  private keepNeeded(text: string, start: number, values: readonly Value[], given: Traits = {}): number {
    let at = start
    for (const value of unneededAmong(text, values, given)) {
      const lines = lineEndsIn(text.slice(value.start, value.end))
      const instead = `${lines}${' '.repeat(lines ? value.indent : 1)}"${DROPPED}"`
      if (instead.length >= value.end - value.start) continue
      this.kept.push(text.slice(at, value.start), instead)
      at = value.end
    }
    return at
  }

  private readonly passing: Step = (text, at) => {
    const separator = text.indexOf('\n---', at)
    if (separator >= 0) return this.keep(text, at, separator + 1, this.document)
    return text.length - at > 3 ? this.keep(text, at, text.length - 3, this.passing) : undefined
  }

  private readonly document: Step = (text, at) => {
    const separator = matchAt(YAML_SEPARATOR, text, at)
    if (separator) return this.keep(text, at, at + separator[0].length, this.document)
    const list = matchAt(YAML_LIST, text, at)
    if (list) return this.keep(text, at, at + list[0].length, this.yamlItems(list[1] as string))
    const end = text.indexOf('\n---', at) + 1 || (this.isLast ? text.length : 0)
    return end > 0 ? this.yamlObject(text, at, end, !/^\s*-/.test(text.slice(at, end))) : undefined
  }

  private yamlItems(indent: string): Step {
    const outside = new RegExp(`\\n(?= {0,${indent.length}}([^ \\r\\n]))`, 'g')
    return (text, at) => {
      const found = matchAt(outside, text, at)
      const end = found ? found.index + 1 : this.isLast ? text.length : 0
      if (end === 0) return undefined
      if (text.startsWith('---', at)) return this.keep(text, at, at, this.document)
      const isItem = text.startsWith(`${indent}- `, at) && text[at + indent.length + 2] !== '-'
      // After a comment, the item may go on.
      return this.yamlObject(text, at, end, isItem && !'#\t'.includes(found?.[1] ?? ' '))
    }
  }

  private yamlObject(text: string, start: number, end: number, isOneObject: boolean): number {
    const object = text.slice(start, end)
    const isRefused = REFUSED.test(object) || (this.encoding !== 'latin1' && /[\x80-\x9f]/.test(object))
    const values = isOneObject && object.endsWith('\n') && !isRefused ? scanYaml(object) : undefined
    if (!values) return this.keep(text, start, start, this.passing)
    this.kept.push(object.slice(this.keepNeeded(object, 0, values)))
    return end
  }

  private readonly jsonValue: Step = (text, at) => {
    const space = matchAt(JSON_SPACE, text, at)
    if (space) return this.keep(text, at, at + space[0].length, this.jsonValue)
    const lineEnd = this.jsonValues > 1 && text.startsWith(LOGS_START, at) ? text.indexOf('\n', at) : -1
    if (lineEnd >= 0)
      return this.keep(text, at, lineEnd + 1, this.log(text.slice(at, lineEnd).trimEnd().replace(LOGS_START, LOGS_END)))
    const [head] = matchAt(JSON_LIST, text, at) ?? []
    if (head === undefined) return this.jsonObject(text, at, {}, this.jsonEnded)
    const [kind, apiVersion] = [/"kind":\s*"(\w+)List"/, /"apiVersion":\s*"(.*?)"/].map((each) => each.exec(head)?.[1])
    return this.keep(text, at, at + head.length, this.jsonItems({ kind, apiVersion }))
  }

  private readonly jsonEnded: Step = (text, at) => {
    this.jsonValues++
    return this.keep(text, at, at, this.jsonValue)
  }

  private jsonItems(given: Traits): Step {
    const item: Step = (text, at) => this.jsonObject(text, at, given, after)
    const after: Step = (text, at) => {
      const comma = matchAt(JSON_COMMA, text, at)
      const mark = comma ?? matchAt(JSON_LIST_END, text, at)
      return mark ? this.keep(text, at, at + mark[0].length, comma ? item : this.jsonEnded) : undefined
    }
    return item
  }

  private jsonObject(text: string, start: number, given: Traits, next: Step): number | undefined {
    const object = scanJson(text, start)
    return object && this.keep(text, this.keepNeeded(text, start, object.values, given), object.end, next)
  }

  /** A log may be most of a dump, and need not be text. The parser judges one that opens another. */
  private log(closing: string): Step {
    const step: Step = (text, at) => {
      const [last, another] = [text.indexOf(closing, at), text.indexOf(LOGS_START, at)]
      const isNested = another >= 0 && (last < 0 || another < last)
      const end = isNested ? another : last >= 0 ? last : text.length - closing.length - LOGS_START.length
      if (end <= at && last < 0 && !isNested) return undefined
      this.kept.push(lineEndsIn(text.slice(at, end)))
      if (isNested) return this.keep(text, end, end, this.passing)
      return last >= 0 ? this.keep(text, end, end + closing.length, this.jsonValue) : end
    }
    return step
  }
}

/** For a file of manifests that is large, or is a dump with logs. `start` is all of a file that is not large. */
export function listingSlimmer(start: Uint8Array, isLarge: boolean): Slimmer | undefined {
  const bytes = Buffer.from(start.buffer, start.byteOffset, start.length)
  if (!isLarge && !bytes.includes(`\n${LOGS_START}`)) return undefined
  // PowerShell saves what a program prints as UTF-16.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'latin1'
  const text = bytes.toString(encoding, 0, SNIFFED).replace(MARK, '')
  const first = text.replace(/^(?:\s*#.*)*\s*/, '')
  // The first object's kind may come after much data.
  const isListing = isManifest(text, first) || /^(?:---\s+|\{\s*)?"?apiVersion"?:/.test(first)
  return isListing ? new ListingSlimmer(encoding, /^\s{0,4095}\{/.test(text)) : undefined
}
