import { z } from 'zod'
import { FAMILIES } from '../families'
import { SETTING_FIELDS } from '../families/audit-settings'
import { QUESTION_FIELDS } from '../families/together'
import type { Field } from './fields'
import { MAX_IMPORT_FILES, MAX_MEMORY_MB, MAX_NAME_LENGTH, MAX_NOTES_LENGTH, MAX_TIMEOUT_SECONDS } from './limits'
import type { Question, ReachQuestion, RunOptions } from './question'
import type { Aim } from './who'

export const id = z.int().positive()
export const nothing = z.object({})
export const displayName = z.string().trim().min(1).max(MAX_NAME_LENGTH)
export const notes = z.string().max(MAX_NOTES_LENGTH)
export const expectation = z.enum(['safe', 'unsafe']).nullable()
export const pageSize = z.int().positive().max(1000)

/**
 * Files travel by content, never by path. The name of one from a folder begins with `folder` and a slash. A large one is
 * `sent` beforehand, under an id from `files.begin`, and has no content here.
 */
const upload = z
  .object({
    name: z.string().min(1).max(1024),
    base64: z.string(),
    sent: z.optional(z.string()),
    folder: z.optional(z.string().min(1)),
  })
  .refine(({ name, folder }) => folder === undefined || name.startsWith(`${folder}/`), 'The name is not in the folder')
export const uploads = z.array(upload).min(1).max(MAX_IMPORT_FILES)
export type Upload = z.infer<typeof upload>

// z.record would drop a boolean named `__proto__`, and so change the question.
export const switches = z.custom<Record<string, boolean>>(
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    Object.values(value).every((each) => typeof each === 'boolean'),
  'Expected true or false for each boolean',
)

function schemaOf(field: Field): z.ZodType {
  if (field.type === 'choice') return z.enum(Object.keys(field.choices))
  return { name: z.string(), listing: z.string(), names: z.array(z.string()), switches, count: z.int().nonnegative() }[
    field.type
  ]
}

/** Strict, since ignoring a field would answer another question than the one asked. */
function questionOf(fields: typeof QUESTION_FIELDS) {
  return z.strictObject(Object.fromEntries(fields.map(([name, field]) => [name, schemaOf(field).optional()])))
}

export const question: z.ZodType<Question> = questionOf(QUESTION_FIELDS)

export const auditSettings: z.ZodType<Question> = questionOf(SETTING_FIELDS)

export const reachQuestion: z.ZodType<ReachQuestion> = questionOf(
  QUESTION_FIELDS.filter(([, { part }]) => part !== 'target'),
).extend({ to: z.string().optional() })

const aimText = z.string().trim().min(1).max(MAX_NOTES_LENGTH)
export const aim: z.ZodType<Aim> = z.union([z.strictObject({ reach: aimText }), z.strictObject({ access: aimText })])

export const policyKind = z.enum(FAMILIES.map(({ kind }) => kind))

export const runOptions = z.strictObject({
  strategy: z.enum(['auto', 'depsearch']),
  shortest: z.boolean(),
  seed: z.int(),
  timeoutSeconds: z.number().positive().max(MAX_TIMEOUT_SECONDS),
  maxMemoryMb: z.number().positive().max(MAX_MEMORY_MB),
}) satisfies z.ZodType<RunOptions>

/** A run must meet all that is given. */
export const runFilter = z.strictObject({
  /** A verdict, `active`, or `none` for a run that was cancelled, failed or was interrupted. */
  outcome: z.enum(['safe', 'unsafe', 'unknown', 'active', 'none']).optional(),
  questionKey: z.string().optional(),
  revisionNumber: id.optional(),
  origin: z.enum(['workbench', 'command-line']).optional(),
  since: z.int().optional(),
  /** Words to find in the question, its saved name, the summary or the notes. */
  text: z.string().max(MAX_NAME_LENGTH).optional(),
})
export type RunFilter = z.infer<typeof runFilter>
