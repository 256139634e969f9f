// A target with parts, such as the namespaces of a cluster, has no exposure for every source and part. This fills them in.

import type { Audit, Exposure } from '../api/audit'
import { byExploitsAndVictims } from '../api/who'

type Pair = Pick<Exposure, 'source' | 'target'>
type Targets = Audit['targets']

/** The id of the whole, by the id of each part. */
export function wholesIn(...lists: (Targets | undefined)[]): Map<string, string> {
  return new Map(
    lists.flatMap((targets = []) => targets.flatMap(({ id, partOf }) => (partOf ? [[id, partOf] as const] : []))),
  )
}

/** The least that a part could cost a source that has it with no exposure: as its own, or by a target that covers all parts. */
export function impliedIn(
  targets: Targets,
  exposures: readonly Exposure[],
  wholes: ReadonlyMap<string, string>,
): (pair: Pair) => Omit<Exposure, 'source' | 'target'> | undefined {
  const covering = new Set(targets.flatMap(({ id, coversParts }) => (coversParts ? id : [])))
  const covers = new Map<string, Exposure>()
  for (const each of exposures) {
    const known = covers.get(each.source)
    if (covering.has(each.target) && (!known || byExploitsAndVictims(each, known) < 0)) covers.set(each.source, each)
  }
  const homes = new Map(targets.flatMap((each) => Object.entries(each.homes ?? {})))
  return ({ source, target }) => {
    if (!wholes.has(target)) return undefined
    const cover = homes.get(source) === target ? { exploits: 0, victims: 0 } : covers.get(source)
    return cover && { steps: 0, exploits: cover.exploits, victims: cover.victims }
  }
}

/** What an audit looked for, without the parts. */
export function wholeTargets({ targets }: Pick<Audit, 'targets'>): Targets {
  return targets.filter(({ partOf }) => !partOf)
}
