import type { CheckResult } from '../../src/shared/api/question'
import type { DependencyGraph, GraphNode } from '../../src/shared/api/result'

function vertex(id: string, kind: GraphNode['kind'] = 'command', steps: number[] = []): GraphNode {
  return { id, kind, title: id, detail: '', labels: {}, steps }
}

/** A witness of `length` different commands, with `decoys` more commands around the last one. */
export function chainGraph(length: number, decoys: number): DependencyGraph {
  const chain = Array.from({ length }, (_, step) => vertex(`pass${step + 1}`, 'command', [step]))
  const spine = [vertex('start', 'source'), ...chain, vertex('top', 'sink')]
  const others = Array.from({ length: decoys }, (_, index) => vertex(`decoy${index}`))
  return {
    nodes: [...spine, ...others],
    edges: [
      ...spine
        .slice(1)
        .map(({ id }, index) => ({ from: spine[index].id, to: id, label: `r${index}`, onWitness: true })),
      ...others.map(({ id }) => ({ from: id, to: `pass${length}`, label: 'key', onWitness: false })),
    ],
    truncated: false,
  }
}

/** Made up, to try the screens at a size of our choosing. */
export function longResult(length: number, decoys: number): CheckResult {
  return {
    verdict: 'unsafe',
    question: { leak: 'top' },
    summary: 'The leak top happens.',
    witness: Array.from({ length }, (_, step) => ({
      command: `pass${step + 1}`,
      args: { s: 'alice', o: 'report' },
      changes: [{ op: 'add', component: 'acm', args: ['alice', 'report'], value: `r${step + 1}` }],
      because: [`r${step} in acm(alice, report)`],
    })),
    graph: chainGraph(length, decoys),
    assumptions: [],
    stats: { milliseconds: 1, seed: 1, strategy: 'auto' },
  }
}
