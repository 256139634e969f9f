import { z } from 'zod'
import { takes } from '../channel'
import type { Description, Revision, RevisionSource } from '../records'
import { id, uploads } from '../schemas'

export const revisionChannels = {
  /** The files become the project's latest revision, unless they already are. */
  'revisions.add': takes(z.object({ projectId: id, files: uploads })).gives<Revision>(),
  /** Newest first. */
  'revisions.list': takes(z.object({ projectId: id })).gives<Revision[]>(),
  'revisions.describe': takes(z.object({ revisionId: id })).gives<Description>(),
  'revisions.sources': takes(z.object({ revisionId: id })).gives<RevisionSource[]>(),
}
