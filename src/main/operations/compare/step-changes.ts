// The files of added steps are compared line by line, beside the rules that each family compares in its own way.

import type { RuleChanges } from '../../../shared/api/comparison'
import { parse } from '../../../shared/language/parse/parse'
import { changedLines } from '../../families/changed-lines'
import { ChangeList, type Evidence } from '../../families/rulebook'
import type { Sides } from './side'

/** A line explains where a witness of its side runs the command that it is in. Comments are no change. */
export function stepChanges({ older, newer }: Sides, evidence: Sides<Evidence>, limit: number): RuleChanges {
  const [before = [], after = []] = [older.policy.addedSteps, newer.policy.addedSteps]
  const items = new Map([...before, ...after].map((source) => [source, parse(source).items]))
  const changes = new ChangeList(limit)
  for (const { op, text, code, source, number, start, end } of changedLines(before, after)) {
    if (code === '') continue
    const item = items.get(source)?.find((each) => each.start < end && start < each.end)
    const command = item?.kind === 'command' ? item.name.text : undefined
    const isRun = evidence[op === 'added' ? 'newer' : 'older'].findings.some(({ witness = [] }) =>
      witness.some((step) => step.command === command),
    )
    changes.note(op, isRun, () => ({
      text,
      place: `${source.name}, line ${number}${command ? `, command ${command}` : ''}`,
    }))
  }
  return changes.result()
}

export function joinChanges(first: RuleChanges, second: RuleChanges): RuleChanges {
  return {
    added: first.added + second.added,
    removed: first.removed + second.removed,
    listed: [...first.listed, ...second.listed].sort((a, b) => Number(b.explains) - Number(a.explains)),
  }
}
