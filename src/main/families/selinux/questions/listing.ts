import { stripVTControlCharacters } from 'node:util'

/** A process or a file that a line lists. */
export interface Listed {
  /** `either` where the columns fit both, `other` for a folder, a link or a device. */
  readonly kind: 'process' | 'file' | 'either' | 'other'
  readonly label: string
  readonly name: string
  readonly line: number
}

export interface Listing {
  readonly entries: Listed[]
  /** The lines that hold something, but no context. */
  readonly unread: number[]
}

/** What the lines above say of those below: the headings of `ps`, or which command has run. */
type Layout = readonly string[] | 'ps' | 'ls' | undefined

const CONTEXT = /^[A-Za-z_][\w.-]*:[A-Za-z_][\w.-]*(:|\+$)/
const FILE_MODE = /^[-bcdlps][-rwxsStT]{9}[.+@]?$/
const CLOCK = /^(\d+-)?\d+:\d\d(:\d\d)?$/
const NUMBER = /^\d+$/
const LABEL_HEADING = /^(LABEL|CONTEXT)$/
/** Columns whose cells may hold spaces. */
const WIDE_HEADING = /^(CMD|COMMAND|ARGS|NAME|CMDLINE|STARTED)$/
const COMMAND = /^(?:.*[$#%>] ?)?(?:sudo |adb shell )?(ps|ls)(?: .*)?$/
const HEAD_OF_FOLDER = /^(total \S+|.*:)$/
const BARE_PROMPT = /[$#%>]$/

/** Reads the output of `ps -Z` and `ls -Z`, from Linux or Android, in any of their column layouts and in any mix. */
export function readListing(text: string, isUser: (name: string) => boolean): Listing {
  const listing: Listing = { entries: [], unread: [] }
  // The name of a process or a file may have colons too.
  const isLabel = (word: string): boolean =>
    CONTEXT.test(word) && (isUser(word.split(':')[0] as string) || isOfObject(word))
  let layout: Layout
  for (const [at, line] of stripVTControlCharacters(text)
    .split(/\r\n?|\n/)
    .entries()) {
    const words = line
      .replace(/\p{Cc}/gu, ' ')
      .trim()
      .split(/\s+/)
    const column = labelColumn(layout, words)
    const first =
      column ?? [words.findIndex(isLabel), words.findIndex((word) => CONTEXT.test(word))].find((index) => index >= 0)
    if (first !== undefined && CONTEXT.test(words[first] as string)) {
      const [before, label, after] = [words.slice(0, first), words[first] as string, words.slice(first + 1)]
      const kind = column === undefined ? kindOf(layout, before, label, after) : 'process'
      const names = namesIn(kind, before, label, after, isLabel, at + 1)
      listing.entries.push(...names.map(([each, name]) => ({ kind, label: each, name, line: at + 1 })))
      continue
    }
    const end = words.join(' ').slice(-500)
    const next = column === undefined ? layoutAfter(words, end) : undefined
    if (next) layout = next
    else if (end !== '' && (column !== undefined || !BARE_PROMPT.test(end))) listing.unread.push(at + 1)
  }
  return listing
}

function isOfObject(label: string): boolean {
  return label.split(':')[1] === 'object_r'
}

function layoutAfter(words: readonly string[], text: string): Layout {
  if (words.some((word) => LABEL_HEADING.test(word))) return words
  return (COMMAND.exec(text)?.[1] as Layout) ?? (HEAD_OF_FOLDER.test(text) ? 'ls' : undefined)
}

/** Where the headings put the label, if this row has a process's number where they put that. */
function labelColumn(layout: Layout, words: readonly string[]): number | undefined {
  if (typeof layout !== 'object' || FILE_MODE.test(words[0] as string)) return undefined
  const place = (heading: RegExp): number => {
    const at = layout.findIndex((each) => heading.test(each))
    return layout.slice(0, at).some((each) => WIDE_HEADING.test(each)) ? words.length - (layout.length - at) : at
  }
  const hasNumber = layout.includes('PID') && NUMBER.test(words[place(/^PID$/)] ?? '')
  // Android leaves a cell empty now and then.
  return hasNumber && words.length >= layout.length - 1 ? place(LABEL_HEADING) : undefined
}

/** For a row under no headings, or under some that it does not fit. */
function kindOf(layout: Layout, before: readonly string[], label: string, after: readonly string[]): Listed['kind'] {
  const mode = before.find((word) => FILE_MODE.test(word))
  if (mode !== undefined) return mode.startsWith('-') ? 'file' : 'other'
  const numbers = [...before, ...after.slice(0, -1)].filter((word) => NUMBER.test(word)).length
  if (numbers > 0 && after.some((word) => CLOCK.test(word))) return 'process'
  if (layout === 'ls' && numbers === 0) return isOfObject(label) ? 'file' : 'either'
  if (!isOfObject(label) || numbers > 2) return 'process'
  const isUnnumbered = layout === 'ps' || (typeof layout === 'object' && !layout.includes('PID'))
  return layout !== 'ls' && (numbers > 0 || isUnnumbered) ? 'either' : 'file'
}

function namesIn(
  kind: Listed['kind'],
  before: readonly string[],
  label: string,
  after: readonly string[],
  isLabel: (word: string) => boolean,
  line: number,
): [label: string, name: string][] {
  if (kind === 'process') return [[label, processName(before, after, line)]]
  if (before.some((word) => FILE_MODE.test(word))) return [[label, longName(after)]]
  // Plain `ls -Z` puts several files on a line.
  const entries = [[label]]
  for (const word of after) {
    if (isLabel(word)) entries.push([word])
    else entries.at(-1)?.push(word)
  }
  return entries.map(([each = '', ...name]) => [each, name.join(' ')])
}

/** The command follows the last time column on Linux, and is the last column on Android. */
function processName(before: readonly string[], after: readonly string[], line: number): string {
  const pid = [...before, ...after].find((word) => NUMBER.test(word))
  const time = after.slice(0, 11).findLastIndex((word) => CLOCK.test(word))
  const command = time >= 0 ? after[time + 1] : (after.at(-1) ?? before.at(-1))
  const place = pid === undefined ? `line ${line}` : `pid ${pid}`
  return command === undefined || command === pid ? place : `${command} (${place})`
}

/** In `ls -lZ` the name follows the size and the date, where those are shown. */
function longName(words: readonly string[]): string {
  const date = words.slice(0, 4).findLastIndex((word, at) => at > 1 && (CLOCK.test(word) || /^\d{4}$/.test(word)))
  return words.slice(date + 1).join(' ')
}
