import type { Question } from '../../../../../shared/api/question'
import { withCuts } from '../../../../../shared/api/repair'
import { distinct } from '../../../collections'
import type { Differences, Evidence, Rulebook } from '../../../rulebook'
import { type Alternative, attempt, type Fitted } from './fitting'

export interface Alternatives {
  /** Those that the question does not rule out. */
  among(question: Question): readonly Alternative[]
  fitted(question: Question): Fitted[]
}

/** For the rulebooks that are made here, and those that are derived from them. */
interface OverAlternatives extends Rulebook {
  readonly alternatives?: Alternatives
}

function unique<Each>(all: readonly Each[], keyOf: (each: Each) => string): Each[] {
  return [...new Map(all.map((each) => [keyOf(each), each])).values()]
}

/** `whole` is that of all the files together. It stands in where another rulebook is compared with this one. */
export function rulebookOver(alternatives: Alternatives, whole: Rulebook): Rulebook {
  const bookOf = (alternative: Alternative): Rulebook => alternative.policy().rulebook()
  const books = (): Rulebook[] => alternatives.among({}).map(bookOf)
  /** Each with its namesake in the older revision, or else with the install that it adds extras to, or the first. */
  const pairs = (older: OverAlternatives): [Alternative, Alternative | undefined, Rulebook][] => {
    const earlier = older.alternatives?.among({})
    return alternatives.among({}).map((alternative) => {
      const named = (wanted?: string): Alternative | undefined => earlier?.find(({ name }) => name === wanted)
      const namesake = named(alternative.name) ?? named(alternative.over) ?? earlier?.[0]
      return [alternative, namesake, namesake ? bookOf(namesake) : older]
    })
  }
  const evidenceIn = (alternative: Alternative | undefined, evidence: Evidence): Evidence => ({
    ...evidence,
    findings: evidence.findings.filter(
      ({ question, witness }) =>
        !alternative || !witness || `${question.alternatives ?? []}` === `${alternative.picks}`,
    ),
  })
  const changes: Rulebook = {
    switches(finding) {
      const [{ alternative, question }] = alternatives.fitted(finding.question) as [Fitted]
      return bookOf(alternative).switches({ ...finding, question })
    },
    has: (rule) => books().some((book) => book.has(rule)),
    remedy(cuts, locate) {
      const parts = books().flatMap((book) => {
        const own = cuts.filter(({ name }) => book.has(name))
        return own.length > 0 ? { book, own } : []
      })
      // What is left in other alternatives is edited in a further round, once these edits have been made.
      const [{ book = whole, own = cuts } = {}] = parts.sort((a, b) => b.own.length - a.own.length)
      const isAllHad = cuts.every((cut) => parts.some((part) => part.own.includes(cut)))
      return book.remedy?.(isAllHad ? own : cuts, locate)
    },
    lostPermissions(question, cuts) {
      const all = alternatives.fitted(withCuts(question, cuts)).map(({ alternative, question: own }) => {
        const made = cuts.filter(({ name }) => [...(own.cutRules ?? []), ...(own.exclude ?? [])].includes(name))
        const before = (names: readonly string[] = []): string[] =>
          names.filter((each) => !made.some(({ name }) => name === each))
        return bookOf(alternative).lostPermissions?.(
          { ...own, cutRules: before(own.cutRules), exclude: before(own.exclude) },
          made,
        )
      })
      return all.sort((a, b) => JSON.stringify(b).length - JSON.stringify(a).length)[0] as NonNullable<(typeof all)[0]>
    },
    toRepair: ({ alternatives: _, ...answered }, { alternatives: named }) => ({
      ...answered,
      ...(named && { alternatives: named }),
    }),
    afterFix(question) {
      const [pinned, other] = alternatives.among(question)
      return (pinned && !other ? bookOf(pinned) : whole).afterFix?.(question) ?? question
    },
    changesSince(older, before, after, limit): Differences {
      const all = pairs(older).flatMap(
        ([alternative, namesake, earlier]) =>
          bookOf(alternative).changesSince(
            earlier,
            evidenceIn(namesake, before),
            evidenceIn(alternative, after),
            Infinity,
          ).listed,
      )
      const listed = unique(
        all.toSorted((a, b) => Number(a.explains) - Number(b.explains)),
        ({ op, text, place }) => `${op} ${text} ${place}`,
      )
      const count = (op: string): number => listed.filter((each) => each.op === op).length
      return {
        ...{ added: count('added'), removed: count('removed') },
        listed: [
          ...listed.filter(({ explains }) => explains),
          ...listed.filter(({ explains }) => !explains).slice(0, limit),
        ],
      }
    },
    gainsSince(older, question, actors) {
      const asked = alternatives.fitted(question)
      const all = pairs(older).flatMap(([alternative, , earlier]) => {
        const own = asked.find((each) => each.alternative.name === alternative.name)?.question
        const gains = own && attempt(() => bookOf(alternative).gainsSince?.(earlier, own, actors))
        return gains instanceof Error
          ? { count: 0, isComplete: false, listed: [], doubts: [gains.message] }
          : (gains ?? [])
      })
      const listed = unique(
        all.flatMap((each) => each.listed),
        ({ actor, access }) => `${actor} ${access}`,
      )
      return {
        ...{ listed, count: Math.max(listed.length, ...all.map(({ count }) => count)) },
        isComplete: all.every(({ isComplete }) => isComplete),
        doubts: distinct(all.flatMap(({ doubts }) => doubts)),
      }
    },
  }
  // The methods that are not changed, and another rulebook that looks into this one, see `whole`.
  return Object.assign(Object.create(whole), changes, { alternatives })
}
