import { navigate } from 'wouter/use-hash-location'
import type { Question, ReachQuestion, RunOptions } from '../../shared/api/question'
import type { ReachGraph } from '../../shared/api/reach-graph'
import { routes } from '../../shared/api/routes'
import { call } from '../api/client'
import { createProjectState } from '../ui/project-state'

/** One reach question, under way until it has a graph or an error. */
export interface Exploration {
  jobId: string
  revisionId: number
  question: ReachQuestion
  options: RunOptions
  startedAt: number
  graph?: ReachGraph
  error?: Error
}

/** What the form holds. It asks backwards where `to` is present. */
export const reachDrafts = createProjectState<ReachQuestion>({})
export const explorations = createProjectState<Exploration | undefined>(undefined)

export async function cancel({ jobId }: Exploration): Promise<void> {
  await call('jobs.cancel', { jobId })
}

/** Takes the place of the project's last exploration, and goes on while other screens are shown. */
export async function explore(
  { id: revisionId, projectId }: { id: number; projectId: number },
  question: ReachQuestion,
  options: RunOptions,
): Promise<void> {
  const earlier = explorations.get(projectId)
  const asked = { jobId: crypto.randomUUID(), revisionId, question, options }
  const exploration = { ...asked, startedAt: Date.now() }
  reachDrafts.set(projectId, question)
  explorations.set(projectId, exploration)
  const [outcome] = await Promise.allSettled([call('reach.explore', asked), earlier && cancel(earlier)])
  if (explorations.get(projectId) !== exploration) return
  explorations.set(projectId, {
    ...exploration,
    ...(outcome.status === 'fulfilled' ? { graph: outcome.value } : { error: outcome.reason }),
  })
}

/** Goes to the Reach screen, to show all that the start of a safety question can become. */
export function exploreFrom(
  revision: { id: number; projectId: number },
  question: Question,
  options: RunOptions,
): void {
  const { leak: _leak, reach: _reach, access: _access, ...start } = question
  void explore(revision, start, options)
  navigate(routes.screen(revision.projectId, 'reach'))
}

/** The safety question whose witness shows how a reached type comes to be in the graph. */
export function witnessQuestion({ to, ...question }: ReachQuestion, type: string): Question {
  return to === undefined ? { ...question, reach: type } : { ...question, from: type, reach: to }
}
