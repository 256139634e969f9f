// A gap is something that could change an answer and that was not followed. A warning is for what cannot change it.

import type { Unknown } from './result'

export interface Gap {
  /** Short, readable and the same in the next revision, so it holds no line number or count: `chart:charts/wiki`. */
  id: string
  /** What was not read or followed, in whole sentences. */
  what: string
  /** How to supply it. That it can be assumed harmless goes without saying. */
  remedy: string
  /** A hash of what was not read, by which a comparison sees that it has changed, or several joined by `+`. */
  digest?: string
  /** It lies among a repository's tests and examples, and so comes after the others. */
  isAside?: boolean
}

/** A gap of an audit or of a list of actors. */
export interface SourcedGap extends Gap {
  /** The actors whose answers it could change. Absent where it could change anyone's. */
  sources?: string[]
  /** In an audit: the ids of the targets that it could give them. Absent where it could give any. */
  targets?: string[]
}

/** A gap against those of an earlier audit or revision. */
export interface JudgedGap extends SourcedGap {
  /** `grown`: it concerns a further source. `changed`: what is unread is not the same. Absent where it is as it was. */
  change?: 'new' | 'grown' | 'changed'
  /** The sources by which it has grown. */
  gained?: string[]
}

/** The gaps that matter to an answer. A list that would be empty is absent. */
export interface GapLists<Each extends Gap = SourcedGap> {
  /** The open ones. */
  gaps?: Each[]
  /** Those that are taken to be harmless. */
  assumed?: Each[]
}

/** As `--assume` takes it. */
export const ALL_GAPS = 'all'

/** An entry that ends in a star takes every gap whose id begins with the rest of it. */
export function isAssumed({ id }: Pick<Gap, 'id'>, assume: readonly string[] = []): boolean {
  return assume.some(
    (each) => each === ALL_GAPS || each === id || (each.endsWith('*') && id.startsWith(each.slice(0, -1))),
  )
}

export function digestsOf({ digest }: Gap): string[] {
  return digest?.split('+') ?? []
}

/** Nothing stands for all. */
function union(a: readonly string[] | undefined, b: readonly string[] | undefined): string[] | undefined {
  return a && b && [...new Set([...a, ...b])]
}

function joined<Each extends SourcedGap>(first: Each, second: Each): Each {
  const { sources: _, targets: __, isAside, ...gap } = first
  const [sources, targets] = [union(first.sources, second.sources), union(first.targets, second.targets)]
  const digest = [...new Set([first, second].flatMap(digestsOf))].sort().join('+')
  return {
    ...gap,
    ...(digest && { digest }),
    ...(isAside && second.isAside && { isAside }),
    ...(sources && { sources }),
    ...(targets && { targets }),
  } as Each
}

/** Each id once, in the order of first mention, with the sources, targets and digests of all its mentions. */
export function distinctGaps<Each extends SourcedGap>(gaps: readonly Each[]): Each[] {
  const byId = new Map<string, Each>()
  for (const gap of gaps) {
    const known = byId.get(gap.id)
    byId.set(gap.id, known ? joined(known, gap) : gap)
  }
  return [...byId.values()]
}

export function asideLast<Each extends Gap>(gaps: readonly Each[]): Each[] {
  return gaps.toSorted((a, b) => Number(!!a.isAside) - Number(!!b.isAside))
}

export function gapLists<Each extends SourcedGap>(all: readonly Each[], assume?: readonly string[]): GapLists<Each> {
  const distinct = asideLast(distinctGaps(all))
  const [gaps, assumed] = [false, true].map((is) => distinct.filter((gap) => isAssumed(gap, assume) === is))
  return { ...(gaps?.length && { gaps }), ...(assumed?.length && { assumed }) }
}

/** Open or assumed. */
export function allGaps<Each extends Gap>({ gaps = [], assumed = [] }: GapLists<Each> = {}): Each[] {
  return [...gaps, ...assumed]
}

/** The gaps as they concern only the sources that pass the test. */
export function narrowedGaps<Each extends SourcedGap>(
  gaps: readonly Each[],
  keeps: (source: string) => boolean,
): Each[] {
  return gaps.flatMap((gap) => {
    const sources = gap.sources?.filter(keeps)
    return !sources ? gap : sources.length > 0 ? { ...gap, sources } : []
  })
}

/** Whether nothing but gaps stands between an answer and "safe", or between a list and the whole of it. */
export function isOnlyIncomplete({ unknown }: { unknown?: Unknown }): boolean {
  return unknown?.reason === 'incomplete'
}

/** Why the work stopped short, where that is for another reason than gaps. */
export function stoppedBy(result: { unknown?: Unknown } | undefined): Unknown | undefined {
  return result && !isOnlyIncomplete(result) ? result.unknown : undefined
}

/** The question with these gaps assumed as well as its own. */
export function assuming<Asked extends { assume?: string[] }>(question: Asked, more: readonly string[] = []): Asked {
  return more.length > 0 ? { ...question, assume: [...new Set([...(question.assume ?? []), ...more])] } : question
}
