import type { Gap } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import { digestOfEach } from '../../../input/digest'
import { memoize } from '../../collections'
import type { PolicyDb } from '../binary/policy-db'
import { initialContext, parseContext, printContext, type WrittenContext } from '../rules/contexts'
import { lowestLevel, only, printRange } from '../rules/levels'
import { counted } from '../rules/wording'
import { readListing } from './listing'

export interface Labelled {
  readonly name: string
  readonly context: WrittenContext
}

export interface Snapshot {
  readonly processes: Labelled[]
  /** Absent where the text has no file listing at all. */
  readonly files?: Labelled[]
  readonly warnings: string[]
  readonly gaps: Gap[]
}

/** The processes and files of a listing, with their labels read as the kernel would. */
export function parseSnapshot(db: PolicyDb, text: string): Snapshot {
  const { entries, unread } = readListing(text, (name) => db.users.byName.has(name))
  const processes = new Map<string, Labelled>()
  const files: Labelled[] = []
  const stale: string[] = []
  // A listing of files rules out those that it lacks, so a row that may be a process does not make one.
  const listsFiles = entries.some(({ kind }) => kind === 'file' || kind === 'other')
  const unlabeled = initialContext(db, 'unlabeled')
  // mcstrans shows the lowest level as nothing at all.
  const lowest = db.mls ? `:${printRange(db, only(lowestLevel(db)))}` : ''
  const parse = memoize((label: string) => parseContext(db, label.split(':').length === 3 ? label + lowest : label))

  for (const { kind, label, name, line } of entries) {
    if (kind === 'other') continue
    try {
      const context = withLine(line, () => parse(label))
      if (kind !== 'file') processes.set(`${name} ${label}`, { name, context })
      if (kind !== 'process') files.push({ name, context })
    } catch (error) {
      if (kind === 'process' || !(error instanceof InputError)) throw error
      stale.push(error.message)
      if (unlabeled) files.push({ name, context: unlabeled })
    }
  }

  const warnings: string[] = []
  const doubtful = entries.filter(({ kind }) => kind === 'either')
  if (doubtful.length > 0) {
    warnings.push(
      `Took ${counted(doubtful.length, 'row')} of the snapshot for a process that may as well be a file, from line ${doubtful[0]?.line}. The headings of ps, with a PID column, would tell.`,
    )
  }
  const gaps: Gap[] = []
  if (unread.length > 0) {
    const lines = text.split('\n')
    gaps.push({
      id: 'snapshot:lines',
      what: `Passed over ${counted(unread.length, 'line')} of the snapshot with no context, from line ${unread[0]}.`,
      remedy: 'List the processes and files as root, or take out the lines that are neither.',
      digest: digestOfEach(unread.map((line) => lines[line - 1] ?? '')),
    })
  }
  const rejected = `${counted(stale.length, 'file')} whose label the policy rejects`
  if (stale.length > 0 && unlabeled)
    warnings.push(`Took ${rejected} as ${printContext(db, unlabeled)}, as the kernel does. ${stale[0]}`)
  else if (stale.length > 0)
    gaps.push({
      id: 'snapshot:labels',
      what: `Passed over ${rejected}. ${stale[0]}`,
      remedy: 'Relabel those files.',
      digest: digestOfEach(stale),
    })
  return {
    processes: withDistinctNames([...processes.values()]),
    files: listsFiles ? files : undefined,
    warnings,
    gaps,
  }
}

function withLine<T>(line: number, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Line ${line} of the snapshot: ${error.message}`) : error
  }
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
