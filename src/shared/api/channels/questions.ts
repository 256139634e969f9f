import { z } from 'zod'
import { takes } from '../channel'
import type { AnsweredQuestion } from '../history'
import type { SavedQuestion } from '../saved-question'
import { displayName, expectation, id, question, runOptions, uploads } from '../schemas'

const wording = { name: displayName, expected: expectation }

export const questionChannels = {
  'questions.list': takes(z.object({ projectId: id })).gives<AnsweredQuestion[]>(),
  /** Refuses a question that does not fit the latest revision. One that is saved already is updated. */
  'questions.save': takes(
    z.object({ projectId: id, question, options: runOptions, ...wording }),
  ).gives<SavedQuestion>(),
  'questions.update': takes(z.object({ questionId: id, options: runOptions, ...wording })).gives<SavedQuestion>(),
  'questions.move': takes(z.object({ questionId: id, by: z.literal([-1, 1]) })).gives<null>(),
  'questions.delete': takes(z.object({ questionId: id })).gives<null>(),
  'questions.restore': takes(z.object({ questionId: id })).gives<null>(),
  /** Queues the saved questions, or some of them, on the latest revision or another. Gives the runs' ids. */
  'questions.run': takes(
    z.object({ projectId: id, revisionId: id.optional(), questionIds: z.array(id).optional() }),
  ).gives<number[]>(),
  'questions.exportSuite': takes(z.object({ projectId: id })).gives<string>(),
  /** All or nothing. Beside the suite, the files may be the snapshots that it names. */
  'questions.importSuite': takes(z.object({ projectId: id, files: uploads })).gives<{
    added: number
    updated: number
  }>(),
}
