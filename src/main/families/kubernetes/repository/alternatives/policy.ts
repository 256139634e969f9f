// A repository with several overlays or environments, as one policy: a question is put to each, and the worst answer counts.

import { allGaps, distinctGaps, type Gap } from '../../../../../shared/api/gaps'
import { InputError } from '../../../../../shared/api/input-error'
import type { CheckResult, Question, ReachResult } from '../../../../../shared/api/question'
import { byEffort, type Effort } from '../../../../../shared/api/who'
import { didYouMean } from '../../../../../shared/language/suggest'
import { inWords } from '../../../../../shared/reports/words'
import { lazy, memoize } from '../../../collections'
import type { Policy } from '../../../policy'
import type { Outline } from '../../../routing'
import type { Unit } from '../layout'
import { MergedActors } from './actors'
import { combinationsOf } from './combinations'
import { type Alternative, actorsOf, type Fitted, fitted } from './fitting'
import { rulebookOver } from './rulebook'

const TOO_MANY: Gap = {
  id: 'combinations',
  what: 'The overlays can be combined in too many ways. Each is analysed, but not together with every other.',
  remedy: 'Name those of one cluster, each with --alternative.',
}

function effortOf({ witness = [], exploits, victims }: CheckResult): Effort {
  return { steps: witness.length, exploits, victims }
}

/** Sentences that differ only in a count say the same of each alternative. */
function sentencesOf(all: readonly (readonly string[] | undefined)[]): string[] {
  const sentences = all.flatMap((each) => each ?? [])
  return [...new Map(sentences.map((each) => [each.replace(/^[\d,]+ objects? (.*?) (is|are) /, '$1'), each])).values()]
}

export function policyOver(units: readonly Unit[], open: (units: readonly Unit[]) => Policy): Policy {
  const contested = units.filter(({ rivals }) => rivals.length > 0)
  const whole = lazy(() => open(units))
  const policies = new Map<string, () => Policy>()
  const chosen = memoize((key: string) => {
    const wanted = (JSON.parse(key) as string[]).map((given) => {
      const name = given.replace(/^\.\/|(?<=.)\/$/g, '')
      const unit = contested.find((each) => each.name === name)
      const names = contested.map((each) => each.name)
      if (unit) return unit
      throw new InputError(
        `There is no alternative ${given}; ${didYouMean(name, names) ?? `there are ${inWords(names)}.`}`,
      )
    })
    const both = wanted.filter(({ rivals }) => wanted.some(({ name }) => rivals.includes(name))).map(({ name }) => name)
    if (both.length > 0) throw new InputError(`${inWords(both)} are never in one cluster. Name one of them.`)
    const { found, isWhole } = combinationsOf(units, wanted)
    const all = found.map(({ picks, units: own }): Alternative => {
      const name = picks.join(' + ')
      if (!policies.has(name))
        policies.set(
          name,
          lazy(() => open(own)),
        )
      return { name, picks, policy: policies.get(name) as () => Policy }
    })
    const names = inWords(all.map(({ name }) => name))
    const note =
      all.length > 1
        ? `These are alternatives, and each is analysed with the rest of the input: ${names} (--alternative).`
        : `Of the alternatives, only this is analysed: ${names} (--alternative).`
    return { all, note, gaps: isWhole ? [] : [TOO_MANY] }
  })
  const choice = ({ alternatives = [] }: Question): ReturnType<typeof chosen> => chosen(JSON.stringify(alternatives))
  const among = (question: Question): Alternative[] => choice(question).all
  const asked = (question: Question): Fitted[] =>
    fitted(among(question), question, question.alternatives ? among({}) : [])
  const first = <Result>(question: Question, work: (policy: Policy, question: Question) => Result): Result => {
    const [{ alternative, question: own }] = asked(question) as [Fitted]
    return work(alternative.policy(), own)
  }
  const notesOf = (question: Question, all: readonly Pick<ReachResult, 'assumptions' | 'warnings' | 'gaps'>[]) => {
    const { note, gaps: own } = choice(question)
    const [warnings, gaps] = [
      sentencesOf(all.map((each) => each.warnings)),
      distinctGaps([...all.flatMap(allGaps), ...own]),
    ]
    return {
      assumptions: [note, ...sentencesOf(all.map((each) => each.assumptions))],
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
      const all = among({}).map(({ policy }) => ({ assumptions: [], ...policy().info() }))
      const { kind, counts, properties } = whole().info()
      const Alternatives = among({})
        .map(({ name }) => name)
        .join(', ')
      return { kind, counts, properties: { ...properties, Alternatives }, ...notesOf({}, all) }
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
      const [worst] = unsafe.toSorted((a, b) => byEffort(effortOf(a.result), effortOf(b.result)))
      if (!worst) {
        const results = all.map(({ result }) => result)
        const result = results.find(({ verdict }) => verdict === 'unknown') ?? (results[0] as CheckResult)
        // One that lacks the start may have it in what was not read.
        const unasked = among(question).filter((each) => !all.some(({ alternative }) => alternative === each))
        const unread = unasked.map(({ policy }) => ({ assumptions: [], gaps: policy().info().gaps }))
        return { ...result, question, ...notesOf(question, [...results, ...unread]) }
      }
      const { alternative, result } = worst
      const others = unsafe.filter((each) => each !== worst).map((each) => each.alternative.name)
      return {
        ...{ ...result, ...notesOf(question, [result]) },
        question: { ...question, alternatives: [...alternative.picks] },
        ...(unsafe.length < among(question).length && { within: unsafe.map((each) => each.alternative.name) }),
        summary: `In ${alternative.name}, ${result.summary}`,
        ...(others.length > 0 && { notes: [...(result.notes ?? []), `It is unsafe in ${inWords(others)} too.`] }),
      }
    },
    reach({ to, ...question }, engine) {
      const results = asked({
        ...question,
        reach: to ?? 'cluster-admin',
        from: question.from ?? 'group:system:authenticated',
      }).map(
        ({ alternative, question: { reach: _, from, ...own } }) =>
          alternative.policy().reach?.({ ...own, to, from: question.from && from }, engine) as ReachResult,
      )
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
        ...{ ...(unknown && { unknown }), ...notesOf(question, results) },
      }
    },
    actors(conditions) {
      const casts = asked(conditions).map(({ alternative, question }) => ({
        name: alternative.name,
        actors: actorsOf(alternative.policy(), question),
      }))
      const { assumptions, gaps = [] } = notesOf(
        conditions,
        casts.map(({ actors }) => ({ assumptions: [...actors.assumptions] })),
      )
      return new MergedActors(casts, assumptions, gaps)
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
