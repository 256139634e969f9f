// The map's content: each exposure that an open finding names flows from its source, through the finding's cause and
// perhaps a stop that it shares with other causes, to its target. What does not fit is gathered into one node a column.

import { ANYONE, type AuditFinding, type Exposure, type JudgedAudit, SEVERITIES, type Severity } from '../api/audit'
import { phraseOf } from '../audit/change-words'
import { allExposures, pairKey, pairsOf, worthEverything } from '../audit/exposures'
import { isOpen } from '../audit/judge'
import type { PolicyKind } from '../families/family'
import { actorTerms } from '../families/together'
import { groupBy } from '../group-by'
import { plural } from '../reports/words'
import { groupSources } from './source-groups'

export type Column = 'source' | 'cause' | 'stop' | 'target'

/** How many nodes each column has at first. Each level of detail doubles them. */
const FIRST_NODES: Record<Column, number> = { source: 7, cause: 8, stop: 3, target: 7 }
/** A policy may have thousands of users, and more rows of them would say nothing new. */
const MOST_SOURCE_NODES = 56
/** Where fewer of the exposures pass a shared stop, their column is left for the next level of detail. */
const LEAST_SHARE_OF_STOPS = 0.2
const MOST_COMMANDS = 4

export interface MapNode {
  readonly id: string
  readonly column: Column
  readonly label: string
  /** What it stands for, where that is several things. */
  readonly members: readonly string[]
  /** It gathers what has no node of its own. */
  readonly isRest?: boolean
}

export interface Flow {
  readonly finding: string
  readonly severity: Severity
  /** The exposure's key. Two findings may show the same one. */
  readonly exposure: string
  readonly nodes: Record<Exclude<Column, 'stop'>, MapNode> & { stop?: MapNode }
}

export interface Flows {
  /** From left to right. */
  readonly columns: readonly Column[]
  /** Those of the worst finding first. */
  readonly flows: readonly Flow[]
  /** Whether the next level of detail shows more. */
  readonly hasMore: boolean
}

/** A model's finding names no cause, so the commands of its route stand for one. */
function causeOf({ through, steps, route }: AuditFinding, exposure: Exposure | undefined): string {
  if (through !== undefined) return through
  if (steps === 0) return exposure?.steps ? 'one that has it outright' : 'granted outright'
  const commands = [...new Set(route.map((step) => step.replace(/\(.*/s, '')))]
  const shown = commands.length > MOST_COMMANDS ? [commands[0], '…', commands.at(-1)] : commands
  return shown.join(' → ') || plural(steps, 'step')
}

function stopsOf({ through, route }: AuditFinding, isCauseLast: boolean): readonly string[] {
  if (through === undefined) return []
  if (isCauseLast) return route.slice(0, -1)
  // A cause may be one way into an actor, as in "a, by planting a program". Other ways into it share it as a stop.
  const at = route.findIndex((stop) => stop === through || through.startsWith(`${stop}, `))
  return route.slice(Math.max(at, 0)).filter((stop) => stop !== through)
}

/** The stop of each finding, by its id. Greedy: the stop that the most causes pass takes its findings, and so on. */
function sharedStops(findings: readonly AuditFinding[], isCauseLast: boolean): Map<string, string> {
  const stops = new Map<string, string>()
  for (let left = findings; ; left = left.filter(({ id }) => !stops.has(id))) {
    const passes = left.flatMap((finding) => stopsOf(finding, isCauseLast).map((stop) => ({ stop, finding })))
    const [best] = [...groupBy(passes, ({ stop }) => stop)]
      .map(([stop, those]) => ({ stop, those, causes: new Set(those.map(({ finding }) => finding.through)).size }))
      .sort((a, b) => b.causes - a.causes)
    if (!best || best.causes < 2) return stops
    for (const { finding } of best.those) stops.set(finding.id, best.stop)
  }
}

/** A node for each of the first names, and one for the rest. The heaviest is never among the rest. */
function nodesFor(
  column: Column,
  names: readonly string[],
  most: number,
  labelOf = (name: string) => name,
): Map<string, MapNode> {
  const weights = [...groupBy(names, (name) => name)].map(([name, { length }]) => ({ name, length }))
  const heaviest = weights.toSorted((a, b) => b.length - a.length).slice(0, 1)
  const ranked = [...new Set([...weights.slice(0, most - 2), ...heaviest, ...weights])].map(({ name }) => name)
  const others = ranked.length > most ? ranked.slice(most - 1) : []
  const label = plural(others.length, `other ${column}`)
  const rest: MapNode = { id: `other ${column}`, column, label, members: others.map(labelOf), isRest: true }
  return new Map([
    ...ranked.map((name): [string, MapNode] => [
      name,
      { id: `${column} ${name}`, column, label: labelOf(name), members: [] },
    ]),
    ...others.map((name): [string, MapNode] => [name, rest]),
  ])
}

export function flowsOf(audit: JudgedAudit, kind: PolicyKind, detail = 0): Flows {
  const { noun, isCauseLast = false } = actorTerms(kind)
  const most = (column: Column): number => FIRST_NODES[column] * 2 ** detail
  const findings = audit.findings
    .filter(isOpen)
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity))
  const known = new Map(allExposures(audit).map((each) => [pairKey(each), each]))
  const everything = worthEverything(audit.targets)
  const named = findings.flatMap((finding) => {
    // Whoever gets everything gets each lesser target too, which would tie every cause to every target.
    const further = everything.has(finding.target) ? [] : (finding.leadsTo ?? [])
    const more = further.flatMap((target) => pairsOf({ ...finding, target })).filter((pair) => known.has(pairKey(pair)))
    return [...pairsOf(finding), ...more].map((pair) => ({
      ...pair,
      finding,
      cause: causeOf(finding, known.get(pairKey({ ...pair, target: finding.target }))),
    }))
  })
  const stopOf = sharedStops(findings, isCauseLast)
  const allStops = [...new Set(stopOf.values())]
  const isWorthAColumn =
    detail > 0 || named.filter(({ finding }) => stopOf.has(finding.id)).length >= named.length * LEAST_SHARE_OF_STOPS
  const stops = nodesFor('stop', isWorthAColumn ? allStops.slice(0, most('stop')) : [], most('stop'))
  const causes = nodesFor(
    'cause',
    named.map(({ cause }) => cause),
    most('cause'),
  )
  const targets = nodesFor(
    'target',
    named.map(({ target }) => target),
    most('target'),
    (id) => phraseOf(id, audit.targets),
  )
  const kinds = new Map(audit.sourceKinds?.map((each) => [each.source, each.kind]))
  const room = Math.min(most('source'), MOST_SOURCE_NODES) - Number(named.some(({ source }) => source === ANYONE))
  const sources = groupSources(findings, kinds, noun, room)
  const anyone: MapNode = { id: 'anyone', column: 'source', label: 'Anyone', members: [] }
  const hasRest = (nodes: Map<string, MapNode>): boolean => [...nodes.values()].some(({ isRest }) => isRest)
  const between: Column[] = stops.size === 0 ? ['cause'] : isCauseLast ? ['stop', 'cause'] : ['cause', 'stop']
  return {
    columns: ['source', ...between, 'target'],
    flows: named.map(({ finding, cause, ...pair }) => {
      const stop = stopOf.get(finding.id)
      return {
        finding: finding.id,
        severity: finding.severity,
        exposure: pairKey(pair),
        nodes: {
          source: pair.source === ANYONE ? anyone : (sources.get(pair.source) as MapNode),
          cause: causes.get(cause) as MapNode,
          stop: stop === undefined ? undefined : stops.get(stop),
          target: targets.get(pair.target) as MapNode,
        },
      }
    }),
    hasMore:
      hasRest(causes) ||
      hasRest(targets) ||
      allStops.length > stops.size ||
      (hasRest(sources) && most('source') < MOST_SOURCE_NODES),
  }
}
