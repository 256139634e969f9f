import { z } from 'zod'
import { takes } from '../channel'
import type { Description, Revision, RevisionSource } from '../records'
import { id, notes, uploads } from '../schemas'

export const revisionChannels = {
  /** The files become the project's latest revision, unless they already are. */
  'revisions.add': takes(z.object({ projectId: id, files: uploads })).gives<Revision>(),
  /** Newest first. */
  'revisions.list': takes(z.object({ projectId: id })).gives<Revision[]>(),
  /** Adds a revision with the files of an earlier one. */
  'revisions.restore': takes(z.object({ revisionId: id })).gives<Revision>(),
  /** Adds a revision with one rule changed in the text. The given one must be the latest. */
  'revisions.rewrite': takes(
    z.object({ revisionId: id, remove: notes.optional(), add: notes.optional() }),
  ).gives<Revision>(),
  'revisions.annotate': takes(z.object({ revisionId: id, notes })).gives<null>(),
  'revisions.describe': takes(z.object({ revisionId: id })).gives<Description>(),
  'revisions.sources': takes(z.object({ revisionId: id })).gives<RevisionSource[]>(),
}
