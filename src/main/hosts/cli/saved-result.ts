import * as z from 'zod/mini'
import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { question } from '../../../shared/api/schemas'
import type { InputFile } from '../../input/file'
import { decodeText } from '../../input/text'
import type { ClaimedStep } from '../../operations/verify'

export interface SavedResult {
  witness: ClaimedStep[]
  question?: Question
  leaked?: Record<string, string>
}

/** Not `z.record`, which drops a key named `__proto__`. */
const textByName = z.custom<Record<string, string>>(
  (value) =>
    typeof value === 'object' && value !== null && Object.values(value).every((each) => typeof each === 'string'),
)

const text = z.optional(z.string())

const change = z.object({
  op: z.enum(['add', 'remove', 'set', 'unset', 'create', 'destroy']),
  component: z.string(),
  args: z.array(z.string()),
  value: text,
})

const step = z.object({
  command: z.string(),
  args: textByName,
  changes: z.optional(z.array(change)),
  transition: z.optional(z.object({ from: z.string(), to: z.string(), via: z.nullable(z.string()) })),
})

const result = z.object({
  verdict: z.enum(['safe', 'unsafe', 'unknown']),
  witness: z.optional(z.array(step)),
  question: z.optional(question),
  leaked: z.optional(textByName),
})

export function readSavedResult(file: InputFile): SavedResult {
  const parsed = result.safeParse(parseJson(file))
  if (!parsed.success) {
    const place = parsed.error.issues[0]?.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    const what = place?.join('').slice(1) || 'verdict'
    throw new InputError(`${file.name} is not a result of leakpath check --json: "${what}" is missing or malformed.`)
  }
  const { verdict, witness } = parsed.data
  if (verdict !== 'unsafe' || !witness) {
    throw new InputError(`${file.name} has no witness to replay: its verdict is "${verdict}".`)
  }
  return { ...parsed.data, witness }
}

function parseJson(file: InputFile): unknown {
  const content = decodeText(file)
  try {
    return JSON.parse(content)
  } catch (error) {
    throw new InputError(`${file.name} is not JSON: ${(error as Error).message.replaceAll('\n', ' ')}.`)
  }
}
