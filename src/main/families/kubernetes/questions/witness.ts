import type { DependencyGraph, GraphEdge, WitnessStep } from '../../../../shared/api/result'
import type { Input } from '../../../../shared/model/model'
import { shellWord } from '../../../../shared/reports/words'
import { ruleText } from '../cluster/edits'
import { userNameOf } from '../cluster/identities'
import { type Identity, NEW } from '../cluster/things'
import { placeOf } from '../manifests/read'
import { lineOf } from '../rbac/notation'
import { CLUSTER, URL_PREFIX } from '../rbac/rules'
import { type Grounds, isSameFact, type Trace, type TracedStep } from './trace'
import type { Use } from './uses'
import { labelOf } from './wording'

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
  const { binding, subject, role, isGained } = held
  const where = (span: typeof clause.span, isBuiltIn?: boolean): string =>
    span ? ` (${placeOf(span)})` : isBuiltIn ? ' (built in)' : ''
  const written = binding?.subjects.find(({ id }) => id === subject)
  const given =
    binding && `${binding.id} gives ${binding.role.id} to ${subject}${where(written?.span, written?.isBuiltIn)}`
  const holds =
    given ?? (isGained ? `${identity.id} has ${role.id} by an earlier step` : `The server gives ${subject} ${role.id}`)
  // The guard on granting asks for a whole role, and not for one request.
  if (verb === '') return [holds]
  if (!binding && !isGained) return [holds]
  const rule = clause.owner.includes('Role ')
    ? `${ruleText(clause.owner, lineOf(clause))}${where(clause.span, clause.isBuiltIn)}`
    : `An earlier step gave it ${role.id}`
  return [
    holds,
    ...(binding || clause.owner.includes('Role ') ? [rule] : []),
    ...(isGained || identity.kind === 'confined' ? [] : [canI(use)]),
  ]
}

/** The binding and rule behind each request, and the line that confirms it where no earlier step is needed for that. */
export function reasonsOf(uses: readonly Use[]): string[] {
  return [...new Set(uses.flatMap(linesOf))]
}

export function worded(replayed: readonly WitnessStep[], steps: readonly TracedStep[]): WitnessStep[] {
  return replayed.map((step, index) => {
    const traced = steps[index]
    if (!traced) return step
    const reasons = [...reasonsOf(traced.uses), ...traced.circumstances]
    const changes = step.changes.filter(
      ({ component }) => component !== 'Credentialed' && component !== 'sharedWithRules',
    )
    return {
      ...step,
      changes,
      summary: traced.sentence,
      because: reasons.length > 0 ? reasons : step.because,
      takes: step.takes === 'nothing' ? undefined : step.takes,
    }
  })
}

/** What depends on what in a witness. */
export function graphOf({ start, steps, end }: Trace, witness: readonly Input[]): DependencyGraph {
  const edgesInto = (to: string, { needs }: Grounds): GraphEdge[] => {
    const edges = needs.map((known) => {
      const origin = steps.findIndex(({ gains }) => gains.some((gain) => isSameFact(gain, known)))
      return { from: origin < 0 ? 'source' : `step ${origin}`, to, label: labelOf(known), onWitness: true }
    })
    return [...new Map(edges.map((edge) => [edge.from, edge])).values()]
  }
  return {
    nodes: [
      { id: 'source', kind: 'source', title: 'Start', detail: start.id, labels: {}, steps: [] },
      ...witness.map(({ command, args }, index) => ({
        ...{ id: `step ${index}`, kind: 'command' as const, title: command, labels: { ...args }, steps: [index] },
        detail: steps[index]?.gains.map(labelOf)[0] ?? '',
      })),
      { id: 'sink', kind: 'sink', title: 'reached', detail: end.goal.text, labels: {}, steps: [] },
    ],
    edges: [...steps.flatMap((step, index) => edgesInto(`step ${index}`, step)), ...edgesInto('sink', end)],
    truncated: false,
  }
}
