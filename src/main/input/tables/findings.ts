import { MAX_TABLE_NAME_LENGTH } from '../../../shared/api/limits'
import type { TableProblem } from '../../../shared/api/tables'
import { isMangled } from './cells'
import { fold, type NameSet } from './name-set'

const MOST_PROBLEMS_KEPT = 20

export type Place = Required<Pick<TableProblem, 'row' | 'column'>>

/** Turns cells into the model's names, and keeps all that the user must be told about them. */
export class Findings {
  readonly problems: TableProblem[] = []
  problemCount = 0
  /** For each set, each text that was looked up and its name, or undefined where it has none. */
  readonly names = new Map<NameSet, Map<string, string | undefined>>()
  /** The rows with a fault of their own, and the first fault of each. */
  readonly badRows = new Map<number, () => string>()
  private readonly faultsOfNames = new Map<string, () => string>()
  /** The first spelling of each new name, by its family and folded form. */
  private readonly spellings = new Map<string, string>()

  constructor(private readonly isCodePageGuessed: boolean) {}

  /** The message is made only where it is kept, since a suggestion costs a search. */
  report(place: Partial<Place>, message: string | (() => string), setting?: TableProblem['setting']): undefined {
    // A wrong code page is the whole file's fault, and a value that the model has is a matter for `replace`.
    if (place.row !== undefined && setting !== 'encoding' && setting !== 'replace' && !this.badRows.has(place.row)) {
      this.badRows.set(place.row, typeof message === 'string' ? () => message : message)
    }
    if (this.problemCount++ >= MOST_PROBLEMS_KEPT) return
    this.problems.push({ ...place, message: typeof message === 'string' ? message : message(), setting })
  }

  /** A text that is at fault is reported where it first occurs. */
  resolve(text: string, set: NameSet, place: Place, isListed = false): string | undefined {
    const known = this.names.get(set) ?? new Map<string, string | undefined>()
    this.names.set(set, known)
    const isFirst = !known.has(text)
    if (isFirst) known.set(text, this.lookUp(text, set, place, isListed))
    const name = known.get(text)
    if (name !== undefined) return name
    const key = `${set.name}\n${text}`
    const fault = isFirst ? this.badRows.get(place.row) : this.faultsOfNames.get(key)
    if (!fault) return undefined
    if (isFirst) this.faultsOfNames.set(key, () => `\`${text}\` cannot be read as a member of ${set.name}`)
    if (!this.badRows.has(place.row)) this.badRows.set(place.row, fault)
    return undefined
  }

  /** The names that each set gains. */
  additions(): Map<NameSet, readonly string[]> {
    const gains = [...this.names].map(([set, names]) => {
      const added = [...names.values()].flatMap((name) => (name === undefined || set.members.has(name) ? [] : name))
      return [set, [...new Set(added)]] as const
    })
    return new Map(gains.filter(([, added]) => added.length > 0))
  }

  private lookUp(text: string, set: NameSet, place: Place, isListed: boolean): string | undefined {
    if (text.length > MAX_TABLE_NAME_LENGTH) {
      return this.report(place, `this name has more than ${MAX_TABLE_NAME_LENGTH} characters, which is the limit`)
    }
    const [match, other] = set.find(text)
    if (other !== undefined) return this.report(place, `\`${text}\` could be \`${match}\` or \`${other}\``)
    if (match !== undefined) return match
    if (this.isCodePageGuessed && /[^\0-\x7f]/.test(text)) {
      const message = `the file is in a legacy code page, not UTF-8, so \`${text}\` is only a guess at this name`
      return this.report(place, message, 'encoding')
    }
    if (isMangled(text)) return this.report(place, `\`${text}\` is what a spreadsheet left in place of a name`)
    if (/[\p{Cc}\ufffd]/u.test(text)) {
      return this.report(
        place,
        'this name holds a line break, a tab or another control character. Is a quote out of place?',
      )
    }
    if (!set.isOpen) return this.report(place, () => unknownMember(text, set))
    if (isListed && text.includes(',')) {
      const advice = `Separate names with semicolons, or add this one to ${set.name}`
      return this.report(place, `\`${text}\` could be one new name or several. ${advice}`)
    }
    const key = `${set.family}\n${fold(text)}`
    const name = this.spellings.get(key) ?? text
    this.spellings.set(key, name)
    return name
  }
}

function unknownMember(text: string, set: NameSet): string {
  const near = set.suggest(text).map((name) => `\`${name}\``)
  const hint =
    near.length > 0
      ? `Did you mean ${near.join(' or ')}?`
      : `If the name is right, declare it in the policy: a table adds no labels`
  return `\`${text}\` is not a member of ${set.name}. ${hint}`
}
