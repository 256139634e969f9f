import { joinNotes, noted, type ReadingNotes } from '../../shared/families/reading-notes'
import type { Policy } from './policy'

/** The policy, with every answer saying this of how it was read. */
export function withNotes<P extends Policy>(policy: P, notes: ReadingNotes): P {
  if (notes.assumptions.length + notes.warnings.length + (notes.gaps?.length ?? 0) === 0) return policy
  const reach = policy.reach?.bind(policy)
  const actors = policy.actors?.bind(policy)
  const changes: Partial<Policy> = {
    notes: joinNotes([policy.notes, notes]),
    info: () => noted(policy.info(), notes),
    check: (question, engine) => noted(policy.check(question, engine), notes),
    ...(reach && { reach: (question, engine) => noted(reach(question, engine), notes) }),
    ...(actors && {
      actors(conditions) {
        const found = actors(conditions)
        return Object.assign(Object.create(found), joinNotes([found, notes]))
      },
    }),
  }
  return Object.assign(Object.create(policy), changes)
}
