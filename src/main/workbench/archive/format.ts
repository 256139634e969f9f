import { z } from 'zod'
import { MAX_IMPORT_FILES } from '../../../shared/api/limits'
import type { CheckResult } from '../../../shared/api/question'
import { questionIdentity } from '../../../shared/api/question-identity'
import {
  aim,
  auditSettings,
  displayName,
  expectation,
  id,
  notes,
  policyKind,
  question,
  runOptions,
} from '../../../shared/api/schemas'
import { acceptance, audit } from './audit-format'
import { count, gapLists, stop, textByName, texts, time } from './parts'

// A project file is JSON Lines in gzip: the header, then contents, revisions, questions, runs, acceptances,
// marks and the audit settings, then the end.

export const FORMAT = 3
export const SIGNATURE = '{"type":"leakpath-project"'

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
    ...gapLists,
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
    within: texts.optional(),
    notes: texts.optional(),
    addedFiles: texts.optional(),
    exploits: count.optional(),
    victims: count.optional(),
    bypass: z.object({ summary: z.string(), route: texts, question }).optional(),
  })
  .refine(
    ({ verdict, witness, proof, unknown, gaps }) =>
      Boolean({ unsafe: witness, safe: proof, unknown }[verdict]) &&
      (verdict === 'unsafe' || !witness) &&
      (verdict !== 'safe' || !gaps),
    'the verdict does not match its evidence',
  ) satisfies z.ZodType<CheckResult>

const cut = z.looseObject({ kind: z.string(), name: z.string(), steps: z.array(count) })

const repair = z.looseObject({
  verdict: z.enum(['safe', 'unsafe', 'unknown']),
  summary: z.string(),
  question,
  fixes: z.array(
    z.looseObject({
      cuts: z.array(cut),
      question,
      loss: z.string().optional(),
      bypass: z.string().optional(),
      unknown: stop.optional(),
      ...gapLists,
    }),
  ),
  ...gapLists,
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
      .array(z.object({ name: z.string().min(1).max(1024), hash: z.string(), givenHash: z.hash('sha256').nullish() }))
      .min(1)
      .max(MAX_IMPORT_FILES),
    audit: z.object({ audit, createdAt: time }).optional(),
  }),
  z.object({ type: z.literal('question'), name: displayName, question, options: runOptions, expected: expectation }),
  run,
  acceptance.extend({ type: z.literal('acceptance') }),
  z.object({ type: z.literal('mark'), aim }),
  z.object({ type: z.literal('settings'), settings: auditSettings }),
  z.object({ type: z.literal('end') }),
])

export type Entry = z.infer<typeof entry>
