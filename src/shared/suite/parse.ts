import { InputError } from '../api/input-error'
import { MAX_NAME_LENGTH, MAX_SAVED_QUESTIONS, MAX_SUITE_MB } from '../api/limits'
import { DEFAULT_OPTIONS } from '../api/question'
import { questionIdentity } from '../api/question-identity'
import { defaultName, type Expectation, type SuiteQuestion } from '../api/saved-question'
import { type Diagnostic, formatDiagnostics, MOST_DIAGNOSTICS } from '../language/diagnostics'
import type { Source, Span } from '../language/span'
import { didYouMean } from '../language/suggest'
import { readValue, type SuiteLine, suiteLines } from './lines'
import { extended, SETTINGS, type Values } from './settings'

export interface SuiteEntry extends SuiteQuestion {
  /** Of its heading. */
  line: number
}

export interface Suite {
  /** The files to ask where no others are given, as they are written. */
  policy: string[]
  questions: SuiteEntry[]
}

/** Gives the text of a snapshot file, or throws an `InputError`. */
type ReadSnapshot = (path: string) => string

interface Block {
  heading: SuiteLine
  name: string
  values: Values
}

const HEADINGS = new Map<string, Expectation | null>(
  Object.entries({ safe: 'safe', unsafe: 'unsafe', any: null, only: 'safe' }),
)
const FIELDS = new Map(Object.entries(SETTINGS).map(([field, { word }]) => [word, field as keyof Values]))
const TARGETS = [...FIELDS.values()].filter((field) => SETTINGS[field].part === 'target')
const LISTING = [...FIELDS.values()].find((field) => SETTINGS[field].isListing) as keyof Values
const START = 'begin a question with `safe:`, `unsafe:`, `any:` or `only:`'

export function looksLikeSuite(text: string): boolean {
  return /^[ \t]*(safe|unsafe|any|only)\b/im.test(text)
}

/** A question's own start replaces the shared one whole. Other shared settings are added to, or overridden. */
function withShared(shared: Values, own: Values): Values {
  const isStart = (field: string): boolean => SETTINGS[field as keyof Values].part === 'start'
  const hasStart = Object.keys(own).some(isStart)
  const values: Record<string, unknown> = Object.fromEntries(
    Object.entries(shared).filter(([field]) => !(hasStart && isStart(field))),
  )
  for (const [field, value] of Object.entries(own)) {
    values[field] = SETTINGS[field as keyof Values].repeats ? extended(values[field], value) : value
  }
  return values
}

function entryOf({ heading, name, values }: Block, shared: Values): SuiteEntry {
  const { strategy, shortest, seed, timeoutSeconds, maxMemoryMb, ...question } = {
    ...DEFAULT_OPTIONS,
    ...withShared(shared, values),
  }
  return {
    line: heading.number,
    name: name || defaultName(question),
    expected: HEADINGS.get(heading.word) ?? null,
    question,
    options: { strategy, shortest, seed, timeoutSeconds, maxMemoryMb },
  }
}

class SuiteReader {
  readonly diagnostics: Diagnostic[] = []
  private readonly policy: string[] = []
  private readonly shared: Values = {}
  private readonly blocks: Block[] = []

  constructor(private readonly readSnapshot: ReadSnapshot) {}

  read(line: SuiteLine): void {
    try {
      if (this.isHeading(line)) this.begin(line)
      else if (line.word === '|') this.set(line, LISTING, line.rest)
      else if (line.word === 'policy') this.addPolicy(line)
      else this.readSetting(line)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      this.fault(line.restSpan, error.message)
    }
  }

  finish(): Suite {
    const seen = new Map<string, SuiteEntry>()
    const questions = this.blocks.map((block) => {
      const entry = entryOf(block.heading.word === 'only' ? this.withAllowed(block) : block, this.shared)
      const identity = JSON.stringify([questionIdentity(entry.question), entry.question.assume?.toSorted()])
      const twin = seen.get(identity)
      // A line that was refused may be all that set the two apart.
      if (twin && twin.expected !== entry.expected && this.diagnostics.length === 0) {
        this.fault(block.heading.wordSpan, `line ${twin.line} asks the same and expects otherwise`)
      }
      seen.set(identity, entry)
      return entry
    })
    return { policy: this.policy, questions }
  }

  /** `only` also names one who may. It does so under a heading that it is indented from, or without a colon. */
  private isHeading({ word, indent, hasColon }: SuiteLine): boolean {
    const open = this.blocks.at(-1)?.heading
    return HEADINGS.has(word) && (word !== 'only' || !open || (hasColon && indent <= open.indent))
  }

  /** With no `only` lines of its own, the heading lists those who may. */
  private withAllowed(block: Block): Block {
    const { heading, name, values } = block
    if (values.only) return block
    const only = name.split(/[\s,]+/).filter(Boolean)
    if (only.length === 0) this.fault(heading.wordSpan, 'this does not say who may', 'add a line `only NAME` for each')
    return { heading, name: '', values: { ...values, only } }
  }

  private begin(heading: SuiteLine): void {
    const block = { heading, name: '', values: {} }
    if (this.blocks.push(block) === MAX_SAVED_QUESTIONS + 1) {
      this.fault(heading.wordSpan, `a suite may have up to ${MAX_SAVED_QUESTIONS} questions`)
    }
    block.name = readValue(heading.rest).trim()
    if (block.name.length > MAX_NAME_LENGTH) throw new InputError(`a name may have up to ${MAX_NAME_LENGTH} characters`)
  }

  private addPolicy(line: SuiteLine): void {
    const path = readValue(line.rest)
    if (!path) throw new InputError('`policy` needs a file')
    if (this.blocks.length > 0) this.fault(line.wordSpan, '`policy` belongs before the first question')
    this.policy.push(path)
  }

  private readSetting(line: SuiteLine): void {
    const field = FIELDS.get(line.word)
    if (field) {
      const value = SETTINGS[field].read(readValue(line.rest))
      this.set(line, field, SETTINGS[field].isListing ? this.readSnapshot(value as string) : value)
      return
    }
    const hint = didYouMean(line.word, [...HEADINGS.keys(), ...FIELDS.keys(), 'policy'])
    this.fault(line.wordSpan, 'this is neither a setting nor the start of a question', hint ?? START)
  }

  private set({ wordSpan, word }: SuiteLine, field: keyof Values, value: unknown): void {
    const own = this.blocks.at(-1)?.values
    const values: Partial<Record<keyof Values, unknown>> = own ?? this.shared
    const isTarget = TARGETS.includes(field)
    const target = isTarget && TARGETS.find((each) => each in values)
    if (isTarget && !own) this.fault(wordSpan, `\`${word}\` belongs to one question`, START)
    else if (target) this.fault(wordSpan, `this question has \`${target}\` already`, `to ask another, ${START}`)
    else if (field in values && !SETTINGS[field].repeats) this.fault(wordSpan, `\`${word}\` is given twice`)
    else values[field] = extended(values[field], value)
  }

  private fault(span: Span, message: string, hint?: string): void {
    this.diagnostics.push({ span, message, hint })
  }
}

/** Throws an `InputError` that underlines every faulty line. */
export function parseSuite(source: Source, readSnapshot: ReadSnapshot): Suite {
  if (source.text.length > MAX_SUITE_MB * 2 ** 20) {
    throw new InputError(`${source.name} is larger than the ${MAX_SUITE_MB} MB that a suite may have.`)
  }
  if (!looksLikeSuite(source.text)) throw new InputError(`${source.name} has no question. In a suite, ${START}.`)
  const reader = new SuiteReader(readSnapshot)
  for (const line of suiteLines(source)) {
    reader.read(line)
    if (reader.diagnostics.length >= MOST_DIAGNOSTICS) break
  }
  const suite = reader.finish()
  if (reader.diagnostics.length > 0) throw new InputError(formatDiagnostics(reader.diagnostics))
  return suite
}
