// Audits and acceptances in a project file. What is optional here was added in format 3, or is optional in an audit.

import { z } from 'zod'
import { type Acceptance, type Audit, SEVERITIES } from '../../../shared/api/audit'
import { auditSettings, notes, question } from '../../../shared/api/schemas'
import { count, gapLists, stop, texts, time } from './parts'

const effort = z.object({ steps: count, exploits: count.optional(), victims: count.optional() })
const pair = { source: z.string(), target: z.string() }
const exposures = z
  .array(effort.required().extend({ ...pair, atLeast: effort.optional(), within: texts.optional() }))
  .optional()

const knownFinding = {
  id: z.string(),
  severity: z.enum(SEVERITIES),
  title: z.string(),
  target: z.string(),
  sources: texts,
}

const findings = z.array(
  effort.extend({
    ...knownFinding,
    detail: z.string(),
    leadsTo: texts.optional(),
    expected: z.string().optional(),
    addedWith: z.string().optional(),
    through: z.string().optional(),
    route: texts,
    question,
  }),
)

const cut = z.object({
  kind: z.enum(['command', 'type', 'boolean', 'rule', 'fact']),
  name: z.string(),
  value: z.boolean().optional(),
  action: z.string().optional(),
})

const planStep = z.object({
  cuts: z.array(cut.extend({ steps: z.array(count), cost: z.number().optional(), breadth: z.string().optional() })),
  question,
  effect: z.object({
    closes: texts,
    shrinks: texts,
    removesCauseOf: texts,
    targets: z.array(z.object({ id: z.string(), lost: count, left: count })),
    remaining: z.record(z.enum(SEVERITIES), count),
    regrouped: count,
    exposures: z.object({ before: count, after: count }),
    worsens: z.array(
      z.object({
        ...pair,
        change: z.enum(['new', 'easier', 'harder', 'gone', 'unasked']),
        before: effort.optional(),
        after: effort.optional(),
      }),
    ),
  }),
  lostPermissions: z.object({ count, holders: texts, examples: texts }).optional(),
})

export const audit = z.object({
  findings,
  exposures,
  privilegedExposures: exposures,
  byDesign: findings.optional(),
  sourceKinds: z.array(z.object({ source: z.string(), kind: z.string() })).optional(),
  undecided: z.array(z.object({ target: z.string(), title: z.string(), sources: texts, unknown: stop })),
  targets: z.array(
    z.object({
      id: z.string(),
      phrase: z.string(),
      exposed: count,
      isDecided: z.boolean(),
      isEverything: z.boolean().optional(),
      definition: z.string().optional(),
      partOf: z.string().optional(),
      coversParts: z.boolean().optional(),
      homes: z.record(z.string(), z.string()).optional(),
    }),
  ),
  ...gapLists,
  missing: texts,
  sourceCount: count,
  narrowedTo: texts.optional(),
  privileged: texts,
  asked: question.optional(),
  conditions: question,
  settings: auditSettings.optional(),
  assumptions: texts,
  warnings: texts,
  milliseconds: count,
  advice: z
    .object({
      cuts: z.array(z.object({ cut, findings: texts, sources: count })),
      plan: z.array(planStep).optional(),
      switches: z.array(z.object({ cut, sources: count, example: z.string() })),
      isComplete: z.boolean(),
    })
    .optional(),
}) satisfies z.ZodType<Audit>

export const acceptance = effort
  .partial()
  .extend({ ...knownFinding, exposures, reason: notes, createdAt: time }) satisfies z.ZodType<Acceptance>
