import { stripVTControlCharacters } from 'node:util'
import { InputError } from '../../../../shared/api/input-error'
import { OBJECT_ROLE, type PolicyDb } from '../binary/policy-db'
import { memoize } from '../rules/collections'
import { initialContext, parseContext, printContext, type WrittenContext } from '../rules/contexts'
import { lowestLevel, only, printRange } from '../rules/levels'
import { counted } from '../rules/wording'

export interface Labelled {
  readonly name: string
  readonly context: WrittenContext
}

export interface Snapshot {
  readonly processes: Labelled[]
  /** Absent where the text has no file listing at all. */
  readonly files?: Labelled[]
  readonly warnings: string[]
}

const CONTEXT = /^[A-Za-z_][\w.-]*:[A-Za-z_][\w.-]*(:|\+$)/
const FILE_MODE = /^[-bcdlps][-rwxsStT]{9}[.+@]?$/
const CLOCK = /^(\d+-)?\d+:\d\d(:\d\d)?$/
/** Column headers, totals and folder names of `ls`, and a pasted prompt with its command. */
const FURNITURE = /^(.*\bLABEL\b.*|total \S+|.*:|(.*[$#%>] ?)?(sudo |adb shell )?(ps|ls)( .*)?|.*[$#%>])$/

/** Reads the output of `ps -Z` and `ls -Z`, from Linux or Android, in any of their column layouts and in any mix. */
export function parseSnapshot(db: PolicyDb, text: string): Snapshot {
  const processes = new Map<string, Labelled>()
  const files: Labelled[] = []
  const unread: number[] = []
  const stale: string[] = []
  let listsFiles = false
  const unlabeled = initialContext(db, 'unlabeled')
  // mcstrans shows the lowest level as nothing at all.
  const lowest = db.mls ? `:${printRange(db, only(lowestLevel(db)))}` : ''
  const parse = memoize((label: string) => parseContext(db, label.split(':').length === 3 ? label + lowest : label))

  for (const [at, line] of stripVTControlCharacters(text)
    .split(/\r\n?|\n/)
    .entries()) {
    const words = line
      .replace(/\p{Cc}/gu, ' ')
      .trim()
      .split(/\s+/)
    const first = words.findIndex((word) => CONTEXT.test(word))
    if (first < 0) {
      if (words[0] !== '' && !FURNITURE.test(words.join(' ').slice(-500))) unread.push(at + 1)
      continue
    }
    const mode = words.slice(0, first).find((word) => FILE_MODE.test(word))
    const label = words[first] as string
    const rest = words.slice(first + 1)
    const looksLikeProcess = first === 0 && /^\d+$/.test(rest[0] ?? '') && rest.some((word) => CLOCK.test(word))
    const isFile =
      mode !== undefined || (label.split(':')[1] === db.roles.byValue[OBJECT_ROLE]?.name && !looksLikeProcess)
    if (!isFile) {
      const name = processName(words.slice(0, first), rest, at + 1)
      const context = withLine(at + 1, () => parse(label))
      processes.set(`${name} ${label}`, { name, context })
      continue
    }
    listsFiles = true
    if (mode !== undefined && !mode.startsWith('-')) continue
    for (const [fileLabel, name] of mode === undefined
      ? columns(words.slice(first))
      : [[label, longName(rest)] as const]) {
      try {
        files.push({ name, context: withLine(at + 1, () => parse(fileLabel)) })
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        stale.push(error.message)
        if (unlabeled) files.push({ name, context: unlabeled })
      }
    }
  }

  const warnings: string[] = []
  if (unread.length > 0) {
    warnings.push(
      `Passed over ${counted(unread.length, 'line')} of the snapshot with no context, from line ${unread[0]}.`,
    )
  }
  if (stale.length > 0) {
    const rejected = `${counted(stale.length, 'file')} whose label the policy rejects`
    const fate = unlabeled
      ? `Took ${rejected} as ${printContext(db, unlabeled)}, as the kernel does`
      : `Passed over ${rejected}`
    warnings.push(`${fate}. ${stale[0]}`)
  }
  return { processes: withDistinctNames([...processes.values()]), files: listsFiles ? files : undefined, warnings }
}

function withLine<T>(line: number, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Line ${line} of the snapshot: ${error.message}`) : error
  }
}

/** The command follows the last time column on Linux, and is the last column on Android. */
function processName(before: readonly string[], after: readonly string[], line: number): string {
  const pid = [...before, ...after].find((word) => /^\d+$/.test(word))
  const time = after.slice(0, 11).findLastIndex((word) => CLOCK.test(word))
  const command = time >= 0 ? after[time + 1] : after.at(-1)
  const place = pid === undefined ? `line ${line}` : `pid ${pid}`
  return command === undefined || command === pid ? place : `${command} (${place})`
}

/** Plain `ls -Z` puts several files on a line. */
function columns(words: readonly string[]): [label: string, name: string][] {
  const entries: string[][] = []
  for (const word of words) {
    if (CONTEXT.test(word)) entries.push([word])
    else entries.at(-1)?.push(word)
  }
  return entries.map(([label = '', ...name]) => [label, name.join(' ')])
}

/** In `ls -lZ` the name follows the size and the date, where those are shown. */
function longName(words: readonly string[]): string {
  const date = words.slice(0, 4).findLastIndex((word, at) => at > 1 && (CLOCK.test(word) || /^\d{4}$/.test(word)))
  return words.slice(date + 1).join(' ')
}

/** Listings taken at different times can give one process two contexts. */
function withDistinctNames(processes: readonly Labelled[]): Labelled[] {
  const uses = new Map<string, number>()
  return processes.map(({ name, context }) => {
    const count = (uses.get(name) ?? 0) + 1
    uses.set(name, count)
    return { name: count > 1 ? `${name} #${count}` : name, context }
  })
}
