import { InputError } from '../../../shared/api/input-error'
import { FAMILIES, familyOf, MODEL_KIND } from '../../../shared/families'
import type { PolicyKind } from '../../../shared/families/family'
import { joinNotes, notesIn, type ReadingNotes } from '../../../shared/families/reading-notes'
import { isNamedAsSteps } from '../../../shared/families/steps'
import type { Source } from '../../../shared/language/span'
import type { FileFamily, Format, Part } from '../../families/family'
import type { Policy } from '../../families/policy'
import { withGaps } from '../../families/with-gaps'
import { withNotes } from '../../families/with-notes'
import type { InputFile } from '../../input/file'
import { familyReading, type Recognised, recognise, TABLE } from './recognise'

/** Files that together are one policy, sorted by what they are. */
export interface Identified {
  readonly family: FileFamily
  readonly parts: readonly Part[]
  /** The `.acm` files beside a policy of another family. They add steps to its model. */
  readonly steps: readonly Source[]
  /** They add to the start state. */
  readonly tables: readonly InputFile[]
  readonly notes: ReadingNotes
}

const TAKING_TABLES = FAMILIES.filter(({ takesTables }) => takesTables).map(({ words }) => words)

/** Opens files that together are one policy. Their kind is found from their content. */
export async function openPolicy(files: readonly InputFile[]): Promise<Policy> {
  return (await prepareToOpen(files))()
}

/** Loads only the reader that the files need, and leaves the long part, reading them, to the caller. */
export async function prepareToOpen(files: readonly InputFile[]): Promise<() => Policy> {
  const { family, parts, steps, tables, notes } = identify(files)
  const reader = await family.loadReader()
  if (steps.length > 0) {
    const { withSteps } = await import('./with-steps')
    return () => withGaps(withNotes(withSteps(reader.open(parts, steps), steps), notes))
  }
  if (tables.length === 0) return () => withGaps(withNotes(reader.open(parts, steps), notes))
  const { fillableOf, openWithTables } = await import('./fill')
  return () => withGaps(withNotes(openWithTables(fillableOf(reader, parts), tables), notes))
}

/** Refuses foreign files as `openPolicy` does, but not a policy that has errors in it. */
export function policyKind(files: readonly InputFile[]): PolicyKind {
  return identify(files).family.kind
}

export function identify(files: readonly InputFile[]): Identified {
  const all = files.map(recognise)
  const tables = all.filter(({ format }) => format === TABLE).map(({ file }) => file)
  const texts = all.filter((each): each is Part => each.format !== undefined && each.format !== TABLE)
  const foreign = texts.filter(({ format }) => !isLanguage(format))
  const parts = foreign.length > 0 ? foreign : texts
  // A blank one counts too, so that steps which were lost are missed.
  const steps = all
    .filter(({ file, format }) => foreign.length > 0 && (format ? isLanguage(format) : isNamedAsSteps(file.name)))
    .map(({ file, text }) => ({ name: file.name, text }))
  const [first] = parts
  const takesBlanks = parts.some(({ format }) => format.hasBlankParts)
  const blank = all.find((each) => !each.format && !takesBlanks && !(first && isHarmless(each)))
  if (blank) throw new InputError(`${blank.file.name} ${blank.text.trim() ? 'holds only comments' : 'is empty'}.`)
  if (!first) {
    const advice = `It gives a start state: open it together with ${TAKING_TABLES.map(({ one }) => one).join(' or ')}.`
    throw new InputError(
      tables[0] ? `${tables[0].name} is a table, not a policy or a model. ${advice}` : 'No file was given.',
    )
  }

  const family = familyReading(first.format)
  const { takesTables, takesSteps = false, source, words } = familyOf(family.kind)
  const fits = (format: Format): boolean =>
    format === TABLE ? takesTables : familyReading(format) === family || (takesSteps && isLanguage(format))
  const other = all.find(({ format }) => format && !fits(format))
  if (other?.format) {
    const advice =
      other.format === TABLE
        ? `Tables go with ${TAKING_TABLES.map(({ many }) => many).join(' and ')}`
        : isLanguage(other.format) && source === 'convertible'
          ? `To add steps to ${words.one}, convert it with leakpath export --format acm, and give that model with them`
          : 'Open one kind at a time'
    throw new InputError(
      `${first.file.name} is ${first.format.name} but ${other.file.name} is ${other.format.name}. ${advice}.`,
    )
  }
  const [whole, second] = parts.filter(({ format }) => format.isWhole)
  if (whole && second) {
    throw new InputError(`${whole.file.name} and ${second.file.name} are each a whole policy. Open one at a time.`)
  }
  return {
    family,
    parts,
    steps: takesSteps ? steps : [],
    tables,
    notes: joinNotes(all.map(({ text }) => notesIn(text))),
  }
}

function isLanguage(format: Format): boolean {
  return format !== TABLE && familyReading(format).kind === MODEL_KIND
}

/** In most formats, an empty file or foreign comments may be a lost part of the policy. */
function isHarmless({ text }: Recognised): boolean {
  return text.trim() !== '' && !/^[ \t]*[;#]/m.test(text)
}
