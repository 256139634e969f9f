import { z } from 'zod'
import { takes } from '../channel'
import type { Answer, Matrix, RevisionRecord, Topic } from '../history'
import { id, pageSize, runFilter } from '../schemas'

const matrixRows = z.enum(['all', 'saved', 'flipped'])
export type MatrixRows = z.infer<typeof matrixRows>

export const historyChannels = {
  /** Revisions are paged from the newest, and only those with runs count, beside the latest. */
  'history.matrix': takes(
    z.object({
      projectId: id,
      rows: matrixRows,
      rowLimit: z.int().positive(),
      revisionOffset: z.int().nonnegative(),
      revisionLimit: pageSize,
    }),
  ).gives<Matrix>(),
  /** Saved questions in their order, then the others that were asked last. */
  'history.topics': takes(z.object({ projectId: id })).gives<Topic[]>(),
  /** One question's answers, oldest revision first. */
  'history.trend': takes(z.object({ projectId: id, key: z.string() })).gives<Answer[]>(),
  /** Newest first. */
  'history.revisions': takes(z.object({ projectId: id, offset: z.int().nonnegative(), limit: pageSize })).gives<{
    revisions: RevisionRecord[]
    total: number
  }>(),
  'history.matrixCsv': takes(z.object({ projectId: id, rows: matrixRows })).gives<string>(),
  'history.runsCsv': takes(z.object({ projectId: id, filter: runFilter })).gives<string>(),
}
