// Sources of one kind that are in the same findings share a node. Those that still do not fit are gathered by kind.

import type { AuditFinding } from '../api/audit'
import { groupBy } from '../group-by'
import { formatCount, plural } from '../reports/words'
import type { MapNode } from './flows'

function nodeOf(members: readonly string[]): MapNode {
  const [first = ''] = members
  return members.length === 1
    ? { id: `source ${first}`, column: 'source', label: first, members: [] }
    : {
        id: `sources ${first}`,
        column: 'source',
        label: `${first} and\u00a0${formatCount(members.length - 1)}\u00a0more`,
        members,
      }
}

/** Each source's node, of which there are at most `most`. The sources that lead the first findings keep their names. */
export function groupSources(
  findings: readonly AuditFinding[],
  kinds: ReadonlyMap<string, string>,
  noun: string,
  most: number,
): Map<string, MapNode> {
  const mentions = findings.flatMap(({ sources }, at) => sources.map((source) => ({ source, at })))
  const places = groupBy(mentions, ({ source }) => source)
  const all = [...new Set([...findings.flatMap(({ sources }) => sources.slice(0, 1)), ...places.keys()])]
  const likeness = (source: string): string =>
    JSON.stringify([kinds.get(source), places.get(source)?.map(({ at }) => at)])
  const groups = all.length <= most ? all.map((source) => [source]) : [...groupBy(all, likeness).values()]

  // The kinds may take up to half of the nodes. Sources of any further kind go with those that have none.
  const shownKinds = [...new Set(all.flatMap((source) => kinds.get(source) ?? []))].slice(0, Math.floor(most / 2))
  const kindOf = (source: string): string => shownKinds.find((kind) => kind === kinds.get(source)) ?? noun
  const restAfter = (count: number): Map<string, string[]> => groupBy(groups.slice(count).flat(), kindOf)
  let count = Math.min(groups.length, most)
  while (count + restAfter(count).size > most) count--

  const named = groups.slice(0, count)
  const rest = [...restAfter(count)].map(([kind, members]): [string[], MapNode] => {
    const isOther = kind === noun || named.some(([first = '']) => kindOf(first) === kind)
    const label = plural(members.length, isOther ? `other ${kind}` : kind)
    return [
      members,
      members.length === 1 ? nodeOf(members) : { id: `kind ${kind}`, column: 'source', label, members, isRest: true },
    ]
  })
  const nodes = [...named.map((members): [string[], MapNode] => [members, nodeOf(members)]), ...rest]
  return new Map(nodes.flatMap(([members, node]) => members.map((source) => [source, node] as const)))
}
