import type { DependencyGraph, GraphEdge, WitnessStep } from '../../../../shared/api/result'
import type { Input } from '../../../../shared/model/model'
import { shellWord } from '../../../../shared/reports/words'
import type { Finding } from '../../rulebook'
import { ruleText } from '../cluster/edits'
import { userNameOf } from '../cluster/identities'
import { type Identity, NEW } from '../cluster/things'
import { placeOf } from '../manifests/read'
import { type Fact, loggedIn, partsOf } from '../moves/facts'
import { Foothold, type Grounds, type Use } from '../moves/foothold'
import { moveNamed } from '../moves/moves'
import { groundsOf, usesIn } from '../moves/search'
import { lineOf } from '../rbac/notation'
import { CLUSTER, URL_PREFIX } from '../rbac/rules'
import { type Goal, goalsOf, meeting } from './goal'
import { type Scenario, type Scenarios, startsOf } from './scenario'

export interface TracedStep {
  readonly sentence: string
  readonly needsVictim: boolean
  readonly grounds: NonNullable<Grounds>
  /** What was not there before it. */
  readonly gains: readonly Fact[]
}

/** A witness with the rules behind each step. */
export interface Trace {
  readonly start: Identity
  readonly steps: readonly TracedStep[]
  readonly end: { readonly goal: Goal; readonly identity: Identity; readonly grounds: NonNullable<Grounds> }
}

/** The steps that can be taken, as far as they go. Their arguments must be the cluster's, as they are after a replay. */
export function follow(
  { cluster, excluded }: Scenario,
  starts: readonly Identity[],
  inputs: readonly Input[],
): [TracedStep[], Foothold] {
  const at = new Foothold(cluster, excluded)
  for (const known of starts.flatMap((start) => cluster.embodied(start)).flatMap(({ id }) => loggedIn(id)))
    at.add(known)
  const steps: TracedStep[] = []
  for (const { command, args } of inputs) {
    const move = moveNamed(command)
    const grounds = move && groundsOf(at, move, args)
    if (!move || !grounds) break
    const gains = move.gives(at, args).filter((each) => !at.has(each))
    steps.push({
      grounds,
      gains,
      needsVictim: !!move.needsVictim,
      sentence: move.sentence(at, args, usesIn(grounds)[0]?.identity.id ?? (starts[0] as Identity).id),
    })
    for (const known of gains) at.add(known)
  }
  return [steps, at]
}

export function trace(
  scenario: Scenario,
  starts: readonly Identity[],
  goals: readonly Goal[],
  inputs: readonly Input[],
): Trace | undefined {
  for (const start of starts) {
    const [steps, at] = follow(scenario, [start], inputs)
    for (const identity of steps.length === inputs.length ? at.team : []) {
      for (const goal of goals) {
        const grounds = meeting(at, identity, goal)
        if (grounds) return { start, steps, end: { goal, identity, grounds } }
      }
    }
  }
  return undefined
}

export function traceOf(scenarios: Scenarios, { question, witness }: Finding): Trace | undefined {
  if (!witness) return undefined
  const scenario = scenarios.of(question)
  return trace(scenario, startsOf(scenario, question.from), goalsOf(scenario.cluster, question), witness)
}

function asFlags(identity: Identity): string[] {
  if (identity.kind === 'group') return ['--as=anyone', `--as-group=${identity.name}`]
  return [
    `--as=${identity.name === NEW ? 'anyone' : userNameOf(identity)}`,
    ...(identity.kind === 'node' ? ['--as-group=system:nodes'] : []),
  ]
}

/** The command that asks a real cluster the same. */
function canI({ identity, verb, resource, scope, name }: Use): string {
  const [kind, subresource] = resource.split('/')
  const what = resource.startsWith(URL_PREFIX)
    ? // kubectl knows a URL by its slash.
      [resource.slice(URL_PREFIX.length).replace(/^\*/, '/*')]
    : [
        `${resource === '*.*' ? '*' : kind}${name.startsWith('(') ? '' : `/${name}`}`,
        ...(subresource ? [`--subresource=${subresource}`] : []),
        ...(scope === CLUSTER ? ['-A'] : ['-n', scope]),
      ]
  return ['kubectl', 'auth', 'can-i', verb, ...what, ...asFlags(identity)].map(shellWord).join(' ')
}

function linesOf(use: Use): string[] {
  const { held, clause, verb, identity } = use
  const { binding, subject, role, facts } = held
  const where = (span: typeof clause.span, isBuiltIn?: boolean): string =>
    span ? ` (${placeOf(span)})` : isBuiltIn ? ' (built in)' : ''
  const given =
    binding &&
    `${binding.id} gives ${binding.role.id} to ${subject}${where(binding.subjects.find(({ id }) => id === subject)?.span, binding.isBuiltIn)}`
  const holds =
    given ?? (facts ? `${identity.id} has ${role.id} by an earlier step` : `The server gives ${subject} ${role.id}`)
  // The guard on granting asks for a whole role, and not for one request.
  if (verb === '') return [holds]
  if (!binding && !facts) return [holds]
  const rule = clause.owner.includes('Role ')
    ? `${ruleText(clause.owner, lineOf(clause))}${where(clause.span, clause.isBuiltIn)}`
    : `An earlier step gave it ${role.id}`
  return [
    holds,
    ...(binding || clause.owner.includes('Role ') ? [rule] : []),
    ...(facts || identity.kind === 'confined' ? [] : [canI(use)]),
  ]
}

/** The binding and rule behind each request, and the line that confirms it where no earlier step is needed for that. */
export function reasonsOf(grounds: NonNullable<Grounds>): string[] {
  return [...new Set(usesIn(grounds).flatMap(linesOf))]
}

export function worded(replayed: readonly WitnessStep[], steps: readonly TracedStep[]): WitnessStep[] {
  return replayed.map((step, index) => {
    const traced = steps[index]
    if (!traced) return step
    const reasons = reasonsOf(traced.grounds)
    const changes = step.changes.filter(({ component }) => component !== 'Credentialed')
    return {
      ...step,
      changes,
      summary: traced.sentence,
      because: reasons.length > 0 ? reasons : step.because,
      ...(traced.needsVictim && { takes: 'victim' }),
    }
  })
}

/** A fact as a few words, for a route or a graph. */
export function labelOf(known: Fact): string {
  const [kind, first = '', second = ''] = partsOf(known)
  const labels: Record<typeof kind, string> = {
    acting: first,
    credentialed: first,
    carries: `${first} in ${second}`,
    existing: `${first} created`,
    shared: `${first} ${second === CLUSTER ? 'everywhere' : `in ${second}`}`,
    sharedBlank: `${first} ${second === CLUSTER ? 'everywhere' : `in ${second}`}`,
    widened: `${first} widened`,
    emptied: `${first} emptied`,
    lent: `${second} in ${first}`,
    replaced: `${second} in ${first}`,
    running: `a pod in ${first}`,
    relaxed: `no Pod Security in ${first}`,
    hostVolume: `a host volume in ${first}`,
    entered: first,
    debugged: first,
  }
  return labels[kind]
}

export function factsIn(grounds: NonNullable<Grounds>): Fact[] {
  return grounds.filter((each) => typeof each === 'string')
}

/** A step gives much on the side. These are the names of what is put to use later. */
export function usedOf(gains: readonly Fact[], later: readonly { grounds: NonNullable<Grounds> }[]): string[] {
  const used = gains.filter((each) => later.some(({ grounds }) => grounds.includes(each)))
  return [...new Set((used.length > 0 ? used : gains.slice(0, 1)).map(labelOf))]
}

/** What depends on what in a witness. */
export function graphOf({ start, steps, end }: Trace, witness: readonly Input[]): DependencyGraph {
  const edgesInto = (to: string, grounds: NonNullable<Grounds>): GraphEdge[] => {
    const edges = grounds.flatMap((known) => {
      if (typeof known !== 'string') return []
      const origin = steps.findIndex(({ gains }) => gains.includes(known))
      return { from: origin < 0 ? 'source' : `step ${origin}`, to, label: labelOf(known), onWitness: true }
    })
    return [...new Map(edges.map((edge) => [edge.from, edge])).values()]
  }
  return {
    nodes: [
      { id: 'source', kind: 'source', title: 'Start', detail: start.id, labels: {}, steps: [] },
      ...witness.map(({ command, args }, index) => ({
        ...{ id: `step ${index}`, kind: 'command' as const, title: command, labels: { ...args }, steps: [index] },
        detail: labelOf(steps[index]?.gains[0] ?? '') ?? '',
      })),
      { id: 'sink', kind: 'sink', title: 'reached', detail: end.goal.text, labels: {}, steps: [] },
    ],
    edges: [
      ...steps.flatMap(({ grounds }, index) => edgesInto(`step ${index}`, grounds)),
      ...edgesInto('sink', end.grounds),
    ],
    truncated: false,
  }
}
