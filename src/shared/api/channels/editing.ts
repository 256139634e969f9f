import { z } from 'zod'
import type { Problem } from '../../language/diagnostics'
import { takes } from '../channel'
import { MAX_IMPORT_FILES } from '../limits'
import type { Revision } from '../records'
import { id } from '../schemas'

const anySources = z.array(z.object({ name: z.string().min(1).max(1024), text: z.string() })).max(MAX_IMPORT_FILES)
const sources = anySources.min(1)

export interface Saved {
  revision: Revision
  /** False where the text was that of an older revision, which the next save must leave alone. */
  isOwn: boolean
}

export const editingChannels = {
  /**
   * Makes a model's text, errors and all, the project's latest revision. `replaces` is the editor's own
   * last save, which is dropped if it is still the latest and has neither runs nor notes.
   */
  'editing.save': takes(z.object({ projectId: id, sources, replaces: id.optional() })).gives<Saved>(),
  /** The same for the files that add steps to the project's policy. With none, the policy is left alone in the revision. */
  'editing.saveSteps': takes(z.object({ projectId: id, sources: anySources, replaces: id.optional() })).gives<Saved>(),
  /** The errors that such files would have beside the policy of the latest revision. */
  'editing.checkSteps': takes(z.object({ projectId: id, sources })).gives<Problem[]>(),
  /** Adds a revision that holds an imported policy as `.acm` text, with `addition` at its end. */
  'editing.convert': takes(z.object({ revisionId: id, addition: z.string().optional() })).gives<Revision>(),
}
