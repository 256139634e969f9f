import { z } from 'zod'
import type { AuditHistory, Evidence, JudgedAudit, StoredAudit } from '../audit'
import { takes } from '../channel'
import type { Question } from '../question'
import { aim, auditSettings, id, notes, pageSize, question, runOptions } from '../schemas'
import type { Aim } from '../who'
import { jobId } from './jobs'

const findingId = z.string().min(1).max(64)

export const auditChannels = {
  /** Set against the audit of `sinceId`, or else of the nearest earlier revision that has one. */
  'audits.get': takes(z.object({ revisionId: id, sinceId: id.optional() })).gives<StoredAudit | null>(),
  /** A job, whose progress carries the audit so far. It is stored, unless it is cancelled. */
  'audits.make': takes(z.object({ jobId, revisionId: id, options: runOptions })).gives<JudgedAudit>(),
  /** Adds to the stored audit the cuts that close the most and the switches that would open the most. */
  'audits.advise': takes(z.object({ jobId, revisionId: id })).gives<null>(),
  'audits.evidence': takes(z.object({ jobId, revisionId: id, question })).gives<Evidence>(),
  /** The stored audit as a page of HTML. Its advice is worked out first, where it has none yet. */
  'audits.report': takes(z.object({ revisionId: id })).gives<string>(),
  /** For the whole project, for as long as none of the finding's exposures is new or easier. */
  'audits.accept': takes(z.object({ revisionId: id, findingId, reason: notes })).gives<null>(),
  'audits.reopen': takes(z.object({ projectId: id, findingId, revisionId: id.optional() })).gives<null>(),
  /** How the real system is set up, as the fields of a question. Every audit of the project goes by them. */
  'audits.settings': takes(z.object({ projectId: id })).gives<Question>(),
  /** Replaces them, once they are seen to fit the latest revision. */
  'audits.configure': takes(z.object({ projectId: id, settings: auditSettings })).gives<null>(),
  /** The targets that are marked as high-value. */
  'audits.marks': takes(z.object({ projectId: id })).gives<Aim[]>(),
  'audits.mark': takes(z.object({ projectId: id, aim, isMarked: z.boolean() })).gives<null>(),
  /** Newest first. An audit that was made under other settings than the project's is left out. */
  'audits.history': takes(
    z.object({ projectId: id, offset: z.int().nonnegative(), limit: pageSize }),
  ).gives<AuditHistory>(),
}
