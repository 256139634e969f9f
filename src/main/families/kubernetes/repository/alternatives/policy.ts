// A repository with several overlays or environments, as one policy: a question is put to each, and the worst answer counts.

import { allGaps, asideLast, distinctGaps, type Gap } from '../../../../../shared/api/gaps'
import { InputError } from '../../../../../shared/api/input-error'
import type { CheckResult, Question, ReachResult } from '../../../../../shared/api/question'
import { byEffort, type Effort } from '../../../../../shared/api/who'
import { CLUSTER_ADMIN } from '../../../../../shared/families/kubernetes/names'
import { inWords } from '../../../../../shared/reports/words'
import type { Actors } from '../../../actors'
import { lazy, memoizeWeakly } from '../../../collections'
import type { Policy } from '../../../policy'
import type { Outline } from '../../../routing'
import type { KubernetesPolicy } from '../../kubernetes-policy'
import type { Unit } from '../layout'
import { type Cast, MergedActors } from './actors'
import { asideGaps, type Choice, choicesIn, namesWithin } from './choices'
import { type Alternative, actorsOf, attempt, type Fitted, fitted } from './fitting'
import { rulebookOver } from './rulebook'

type Notes = Pick<ReachResult, 'assumptions' | 'warnings' | 'gaps'>

interface Noted {
  readonly alternative: Alternative
  readonly result: Partial<Notes>
}

function effortOf({ witness = [], exploits, victims }: CheckResult): Effort {
  return { steps: witness.length, exploits, victims }
}

function withoutCount(sentence: string): string {
  return sentence.replace(/^[\d,]+ objects? (.*?) (is|are) /, '$1')
}

/** Sentences that differ only in a count say the same of each alternative. */
function sentencesOf(all: readonly (readonly string[] | undefined)[]): string[] {
  const sentences = all.flatMap((each) => each ?? [])
  return [...new Map(sentences.map((each) => [withoutCount(each), each])).values()]
}

export function policyOver(units: readonly Unit[], open: (units: readonly Unit[]) => Policy): Policy {
  const whole = lazy(() => open(units))
  const choices = choicesIn(units, open)
  const choice = ({ alternatives = [] }: Question): Choice => choices(alternatives)
  const among = (question: Question): readonly Alternative[] => choice(question).all
  const essenceOf = memoizeWeakly((policy: Policy) => (policy as KubernetesPolicy).essence())
  /** Those that have no part in the question are left out. */
  const joinedFor = (question: Question): (Fitted & { gap: Gap })[] =>
    choice(question).joined.flatMap((joined) => {
      const all = attempt(() => fitted([joined], question, among({})))
      return all instanceof InputError ? [] : all.map((each) => ({ ...each, gap: joined.gap }))
    })
  const asked = (question: Question): Fitted[] =>
    fitted(among(question), question, question.alternatives ? among({}) : [])
  const first = <Result>(question: Question, work: (policy: Policy, question: Question) => Result): Result => {
    const [{ alternative, question: own }] = asked(question) as [Fitted]
    return work(alternative.policy(), own)
  }
  /** What is odd in a test's fixtures is not worth a warning. */
  const notesOf = (question: Question, all: readonly Noted[], more: readonly Gap[] = []): Notes => {
    const { notes, gaps: own } = choice(question)
    const installs = all.filter(({ alternative }) => !alternative.isAside)
    const warnings = sentencesOf((installs.length > 0 ? installs : all).map(({ result }) => result.warnings))
    const found = all.flatMap(({ alternative, result }) => asideGaps(allGaps(result), !!alternative.isAside))
    const gaps = asideLast(distinctGaps([...found, ...own, ...more]))
    const ofInstall = sentencesOf((installs.length > 0 ? installs : all).map(({ result }) => result.assumptions))
    const known = new Set(ofInstall.map(withoutCount))
    const further = sentencesOf(all.map(({ result }) => result.assumptions)).filter(
      (each) => !known.has(withoutCount(each)),
    )
    return {
      assumptions: [...notes, ...ofInstall, ...further.map((each) => `With the extras: ${each}`)],
      ...(warnings.length > 0 && { warnings }),
      ...(gaps.length > 0 && { gaps }),
    }
  }
  const rulebook = lazy(() => rulebookOver({ among, fitted: asked }, whole().rulebook()))
  const firstPolicy = (): Policy => (among({})[0] as Alternative).policy()

  return {
    kind: 'kubernetes',
    onlyGrows: true,
    get queries() {
      return whole().queries
    },
    info() {
      const all = among({}).map((alternative) => ({ alternative, result: alternative.policy().info() }))
      const install = units.filter(({ extra }) => extra === undefined)
      const names = among({}).flatMap(({ name, isAside }) => (isAside ? [] : name))
      const { kind, counts, properties } = (
        names.length === 1 ? firstPolicy() : install.length < units.length ? open(install) : whole()
      ).info()
      const more = names.length > 1 && { Alternatives: names.join(', ') }
      return { kind, counts, properties: { ...properties, ...more }, ...notesOf({}, all) }
    },
    model: () => firstPolicy().model(),
    pose: (question) => first(question, (policy, own) => policy.pose(own)),
    explain: (question, steps) => first(question, (policy, own) => policy.explain?.(own, steps) ?? [...steps]),
    check(question, engine) {
      const all = asked(question).map(({ alternative, question: own }) => ({
        alternative,
        result: alternative.policy().check(own, engine),
      }))
      const unsafe = all.filter(({ result }) => result.verdict === 'unsafe')
      const [worst] = unsafe.toSorted(
        (a, b) =>
          Number(!!a.alternative.isAside) - Number(!!b.alternative.isAside) ||
          byEffort(effortOf(a.result), effortOf(b.result)),
      )
      if (!worst) {
        const results = all.map(({ result }) => result)
        const result = results.find(({ verdict }) => verdict === 'unknown') ?? (results[0] as CheckResult)
        // One that lacks the start may have it in what was not read.
        const unasked = among(question).filter((each) => !all.some(({ alternative }) => alternative === each))
        const unread = unasked.map((alternative) => ({
          alternative,
          result: { gaps: alternative.policy().info().gaps },
        }))
        const guesses = (engine.skipsGaps ? [] : joinedFor(question)).flatMap(({ alternative, question: own, gap }) =>
          alternative.policy().check(own, engine).verdict === 'safe' ? [] : gap,
        )
        return { ...result, question, ...notesOf(question, [...all, ...unread], guesses) }
      }
      const { alternative, result } = worst
      const having = unsafe.map((each) => each.alternative)
      const within = namesWithin(having, among(question))
      const others = having
        .filter((each) => each !== alternative && each.isAside === alternative.isAside)
        .map(({ name }) => name)
      const isOnlyInstall =
        !alternative.isAside && among({}).every((each) => each.isAside || each.name === alternative.name)
      return {
        ...{ ...result, ...notesOf(question, [worst]) },
        question: { ...question, ...(alternative.picks.length > 0 && { alternatives: [...alternative.picks] }) },
        ...(within && { within }),
        summary: isOnlyInstall ? result.summary : `In ${alternative.name}, ${result.summary}`,
        ...(others.length > 0 && { notes: [...(result.notes ?? []), `It is unsafe in ${inWords(others)} too.`] }),
      }
    },
    reach({ to, ...question }, engine) {
      const posed = { ...question, reach: to ?? 'cluster-admin', from: question.from ?? 'group:system:authenticated' }
      const reachIn = ({ alternative, question: { reach: _, from, ...own } }: Fitted): ReachResult =>
        alternative.policy().reach?.({ ...own, to, from: question.from && from }, engine) as ReachResult
      const all = asked(posed).map((each) => ({ ...each, result: reachIn(each) }))
      const results = all.map(({ result }) => result)
      const isKnown = (name: string): boolean =>
        results.some(({ reached }) => name in reached || (to === undefined && CLUSTER_ADMIN in reached))
      const guesses = (engine.skipsGaps ? [] : joinedFor(posed)).flatMap((each) => {
        const { reached, unknown } = reachIn(each)
        return !unknown && Object.keys(reached).every(isKnown) ? [] : each.gap
      })
      const nearest = results
        .flatMap((result) => Object.entries(result.reached).map(([name, steps]) => ({ name, steps, result })))
        .sort((a, b) => b.steps - a.steps)
      const edges = results.flatMap((result) => result.edges ?? [])
      const unknown = results.find((result) => result.unknown)?.unknown
      return {
        reached: Object.fromEntries(
          [...new Map(nearest.map(({ name, steps }) => [name, steps]))].sort(([, a], [, b]) => a - b),
        ),
        ...(engine.wantsGraph && {
          edges: [...new Map(edges.map((edge) => [`${edge.from} ${edge.to}`, edge])).values()],
          paths: Object.assign(
            {},
            ...results.map(({ paths }) => paths),
            ...nearest.map(({ name, result }) => ({ [name]: result.paths?.[name] })),
          ),
        }),
        ...{ ...(unknown && { unknown }), ...notesOf(question, all, guesses) },
      }
    },
    actors(conditions) {
      // The versions of an operator often differ in nothing that a route depends on.
      const alike = new Map<string, Actors>()
      const castOf = ({ alternative, question }: Fitted): Cast & { own: Actors } => {
        const own = actorsOf(alternative.policy(), question)
        const key = `${essenceOf(alternative.policy())} ${JSON.stringify(question)}`
        if (!alike.has(key)) alike.set(key, own)
        return { ...alternative, actors: alike.get(key) as Actors, own }
      }
      const all = asked(conditions).map((each) => ({ ...each, cast: castOf(each) }))
      const notes = notesOf(
        conditions,
        all.map(({ alternative, cast: { own } }) => ({
          alternative,
          result: { assumptions: [...own.assumptions], warnings: own.warnings?.slice(), gaps: own.gaps?.slice() },
        })),
      )
      const joined = joinedFor(conditions).map((each) => ({ ...castOf(each), gap: each.gap }))
      return new MergedActors(
        all.map(({ cast }) => cast),
        joined,
        notes,
      )
    },
    rulebook,
    locate: (cut) => among({}).flatMap(({ policy }) => policy().locate?.(cut) ?? [])[0],
    routing: () => ({
      outline: (finding) =>
        first(finding.question, (policy, question) =>
          policy.routing?.(question).outline?.({ ...finding, question }),
        ) as Outline,
    }),
  }
}
