import { z } from 'zod'
import { SEVERITIES } from '../../../shared/api/audit'
import { MAX_IMPORT_FILES } from '../../../shared/api/limits'
import type { CheckResult } from '../../../shared/api/question'
import { questionIdentity } from '../../../shared/api/question-identity'
import { aim, displayName, expectation, id, notes, policyKind, question, runOptions } from '../../../shared/api/schemas'

// A project file is JSON Lines in gzip: the header, then contents, revisions, questions, runs, acceptances and
// marks, then the end.

export const FORMAT = 2
export const SIGNATURE = '{"type":"leakpath-project"'

/** Up to the last that a `Date` can hold. */
const time = z.int().min(0).max(8.64e15)
const count = z.int().nonnegative()
const texts = z.array(z.string())
const textByName = z.record(z.string(), z.string())

const stop = z.object({
  reason: z.enum(['time', 'memory', 'cancelled', 'inconclusive']),
  covered: texts,
  advice: z.string(),
})

// Loose, since each family says more of its own steps.
const step = z.looseObject({
  command: z.string(),
  args: textByName,
  changes: z.array(
    z.object({
      op: z.enum(['add', 'remove', 'set', 'unset', 'create', 'destroy']),
      component: z.string(),
      args: texts,
      value: z.string().optional(),
      field: z.string().optional(),
      was: z.string().optional(),
    }),
  ),
  because: texts,
  summary: z.string().optional(),
  transition: z.object({ from: z.string(), to: z.string(), via: z.string().nullable() }).optional(),
  booleans: z.record(z.string(), z.boolean()).optional(),
})

const graph = z.object({
  nodes: z.array(
    z.object({
      id: z.string(),
      kind: z.enum(['source', 'sink', 'command']),
      title: z.string(),
      detail: z.string(),
      labels: textByName,
      steps: z.array(count),
    }),
  ),
  edges: z.array(z.object({ from: z.string(), to: z.string(), label: z.string(), onWitness: z.boolean() })),
  truncated: z.boolean(),
})

const checkResult = z
  .object({
    verdict: z.enum(['safe', 'unsafe', 'unknown']),
    question,
    summary: z.string(),
    witness: z.array(step).optional(),
    leaked: textByName.optional(),
    shortest: z.literal(true).optional(),
    proof: z.object({ method: z.string(), explanation: z.string(), reasons: texts.optional() }).optional(),
    unknown: stop.optional(),
    invariants: z
      .array(
        z.object({
          name: z.string(),
          status: z.enum(['proved', 'broken', 'undecided']),
          method: z.string().optional(),
          witness: z.array(step).optional(),
          obstacle: z.string().optional(),
        }),
      )
      .optional(),
    graph: graph.optional(),
    stats: z
      .object({ milliseconds: z.number().nonnegative(), seed: z.number(), strategy: z.string() })
      .catchall(z.union([z.number(), z.string()])),
    assumptions: texts,
    warnings: texts.optional(),
    notes: texts.optional(),
    addedFiles: texts.optional(),
    exploits: count.optional(),
    victims: count.optional(),
    bypass: z.object({ summary: z.string(), route: texts, question }).optional(),
  })
  .refine(
    ({ verdict, witness, proof, unknown }) =>
      Boolean({ unsafe: witness, safe: proof, unknown }[verdict]) && (verdict === 'unsafe' || !witness),
    'the verdict does not match its evidence',
  ) satisfies z.ZodType<CheckResult>

const cut = z.looseObject({ kind: z.string(), name: z.string(), steps: z.array(count) })

const repair = z.looseObject({
  verdict: z.enum(['safe', 'unsafe', 'unknown']),
  summary: z.string(),
  question,
  fixes: z.array(
    z.looseObject({ cuts: z.array(cut), question, loss: z.string().optional(), bypass: z.string().optional() }),
  ),
  kept: z.array(z.looseObject({ name: z.string(), question })).optional(),
  chokePoints: z.array(cut),
  undecided: z.array(cut),
  witnesses: z.array(z.array(step)),
  runs: count,
})

const run = z
  .object({
    type: z.literal('run'),
    id,
    /** Format 1 has neither this nor `repair`. */
    number: id.optional(),
    revisionNumber: id,
    question,
    options: runOptions,
    origin: z.enum(['workbench', 'command-line']),
    version: z.string().max(100),
    notes,
    repeats: id.nullable(),
    reachableTypes: count.nullable(),
    createdAt: time,
    startedAt: time.nullable(),
    finishedAt: time.nullable(),
    /** For a run without a result: why it failed, or null where it was interrupted. */
    error: z.string().nullable(),
    result: checkResult.nullable(),
    repair: repair.nullish(),
  })
  .refine(
    ({ question: asked, result }) =>
      !result ||
      // Where someone else can, the result is that of their own question.
      (asked.only !== undefined && result.verdict !== 'safe') ||
      questionIdentity({ ...asked, leak: asked.leak ?? result.question.leak }) === questionIdentity(result.question),
    'the result answers another question',
  )

const knownFinding = {
  id: z.string(),
  severity: z.enum(SEVERITIES),
  title: z.string(),
  target: z.string(),
  sources: texts,
}
const change = z.object({
  kind: z.enum(['command', 'type', 'boolean', 'rule', 'fact']),
  name: z.string(),
  value: z.boolean().optional(),
})

const audit = z.object({
  findings: z.array(
    z.object({
      ...knownFinding,
      detail: z.string(),
      through: z.string().optional(),
      steps: count,
      exploits: count.optional(),
      victims: count.optional(),
      route: texts,
      question,
    }),
  ),
  undecided: z.array(z.object({ target: z.string(), title: z.string(), sources: texts, unknown: stop })),
  targets: z.array(z.object({ id: z.string(), phrase: z.string(), exposed: count, isDecided: z.boolean() })),
  missing: texts,
  sourceCount: count,
  privileged: texts,
  conditions: question,
  assumptions: texts,
  warnings: texts,
  milliseconds: count,
  advice: z
    .object({
      cuts: z.array(z.object({ cut: change, findings: texts, sources: count })),
      switches: z.array(z.object({ cut: change, sources: count, example: z.string() })),
      isComplete: z.boolean(),
    })
    .optional(),
})

export const header = z.object({ name: displayName, notes, createdAt: time })

export const entry = z.discriminatedUnion('type', [
  z.object({ type: z.literal('content'), hash: z.string(), base64: z.string() }),
  z.object({
    type: z.literal('revision'),
    number: id,
    kind: policyKind,
    notes,
    createdAt: time,
    files: z
      .array(z.object({ name: z.string().min(1).max(1024), hash: z.string() }))
      .min(1)
      .max(MAX_IMPORT_FILES),
    audit: z.object({ audit, createdAt: time }).optional(),
  }),
  z.object({ type: z.literal('question'), name: displayName, question, options: runOptions, expected: expectation }),
  run,
  z.object({ type: z.literal('acceptance'), ...knownFinding, reason: notes, createdAt: time }),
  z.object({ type: z.literal('mark'), aim }),
  z.object({ type: z.literal('end') }),
])

export type Entry = z.infer<typeof entry>
