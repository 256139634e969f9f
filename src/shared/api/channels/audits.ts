import { z } from 'zod'
import type { AuditHistory, Evidence, JudgedAudit, StoredAudit } from '../audit'
import { takes } from '../channel'
import { aim, id, notes, pageSize, question, runOptions } from '../schemas'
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
  /** The stored audit as a page of HTML. */
  'audits.report': takes(z.object({ revisionId: id })).gives<string>(),
  /** For the whole project, for as long as none of the finding's exposures is new or easier. */
  'audits.accept': takes(z.object({ revisionId: id, findingId, reason: notes })).gives<null>(),
  'audits.reopen': takes(z.object({ projectId: id, findingId, revisionId: id.optional() })).gives<null>(),
  /** The targets that are marked as high-value. */
  'audits.marks': takes(z.object({ projectId: id })).gives<Aim[]>(),
  'audits.mark': takes(z.object({ projectId: id, aim, isMarked: z.boolean() })).gives<null>(),
  /** Newest first. */
  'audits.history': takes(
    z.object({ projectId: id, offset: z.int().nonnegative(), limit: pageSize }),
  ).gives<AuditHistory>(),
}
