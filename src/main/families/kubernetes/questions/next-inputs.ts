import type { Input } from '../../../../shared/model/model'
import type { Identity } from '../cluster/things'
import { groundsOf } from '../moves/search'
import type { Scenario } from './scenario'
import { follow } from './witness'

/** The steps that can be taken after these, and that achieve something new. */
export function* nextInputs(
  scenario: Scenario,
  starts: readonly Identity[],
  history: readonly Input[],
): Generator<Input> {
  const [, at] = follow(scenario, starts, history)
  const seen = new Set<string>()
  for (const move of scenario.moves) {
    const tried = [...(move.byTeam?.(at) ?? []), ...at.team.flatMap((actor) => move.byActor?.(at, actor) ?? [])]
    for (const args of tried) {
      const input = { command: move.name, args }
      const isNew =
        seen.size < seen.add(JSON.stringify(input)).size && move.gives(at, args).some((each) => !at.has(each))
      if (isNew && groundsOf(at, move, args)) yield input
    }
  }
}
