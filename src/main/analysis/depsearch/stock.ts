import type { CDG } from '../graph/cdg'
import { isReachable } from '../graph/measure'
import { isAlive, type Need, type Vertex } from '../graph/vertices'
import type { Summaries } from '../relaxation/summaries'
import type { Step } from '../solve/world'
import type { Path } from './path'
import { type Guide, Walk } from './walk'

interface Setting {
  readonly graph: CDG
  readonly summaries: Summaries
  readonly path: Path
  guideAlong(path: Path): Guide
  random(): number
}

export const creates = ({ operator }: Vertex): boolean => operator.fresh.length > 0

/**
 * A plan cannot tell apart the entities that it creates, which a leak among several of them needs. So this
 * creates a stock first, and then plans with those alone. The caller restores the world.
 */
export function walkWithStock(
  { graph, summaries, path, guideAlong, random }: Setting,
  size: number,
): Step[] | undefined {
  const steps: Step[] = []
  const leaksTowards = (need: Need, supporters: Path['supporters']): boolean => {
    const guide = guideAlong({ supporters })
    const plan = guide.assignParams(need, need.row)
    const walk = new Walk(graph, summaries, guide)
    const leaked = plan !== undefined && walk.follow(plan, need)
    for (const step of walk.steps) steps.push(step)
    return leaked
  }
  const creators = graph.vertices.filter((vertex) => creates(vertex) && isReachable(vertex) && isAlive(vertex))
  for (let count = 0; count < size && creators.length > 0; count++) {
    const creator = creators[Math.floor(random() * creators.length)] as Vertex
    const served = creator.serves[0] as Need
    if (leaksTowards(served, (need) => (need === served ? [creator] : path.supporters(need)))) return steps
  }
  return leaksTowards(graph.sink, (need) => path.supporters(need).filter((each) => !creates(each))) ? steps : undefined
}
