import { CATEGORIES } from '../../model/model'
import { CATEGORY_WORDS } from '../../tailoring/words'
import { printSignature, type Signature, signatureOf } from '../edit/components'
import { holdersOf, membersOf, namesIn } from '../edit/holders'
import { componentsOf, type Files } from '../edit/items'
import type { ParsedFile } from '../parse/parse'
import { printName } from '../print-formula'
import { type Context, contextAt } from './context'

export interface Completion {
  readonly label: string
  readonly kind: 'keyword' | 'component' | 'command' | 'definition' | 'variable' | 'field' | 'element'
  readonly detail?: string
  /** What to insert, with `#{…}` for each place to fill in. */
  readonly snippet?: string
  /** It is from the set that belongs at the cursor. */
  readonly fits?: boolean
}

const SNIPPETS: Readonly<Record<string, string>> = {
  set: 'set #{Name}',
  relation: 'relation #{name}(#{Sets})',
  map: 'map #{name}(#{Sets}) -> #{Set}',
  command: 'command #{name}(#{x}: #{Set}) {\n\tpre  #{condition}\n\tpost #{effect}\n}',
  define: 'define #{name}(#{x}: #{Set}) = #{formula}',
  constraint: 'constraint #{name} {\n\t#{formula}\n}',
  invariant: 'invariant #{name} {\n\t#{formula}\n}',
  state: 'state {\n\t#{}\n}',
  leak: 'leak #{name} {\n\t#{formula}\n}',
  add: 'add #{value} to #{place}',
  remove: 'remove #{value} from #{place}',
  for: 'for #{x}: #{Set} where #{condition} { #{effect} }',
  if: 'if #{condition} { #{effect} }',
  unset: 'unset #{place}',
  count: 'count(#{x}: #{Set} | #{formula}) >= #{2}',
  exists: 'exists #{x}: #{Set} | #{formula}',
  forall: 'forall #{x}: #{Set} | #{formula}',
  initially: 'initially(#{formula})',
}

/** Tokens after which an operand must follow. */
const OPENERS = new Set([
  ...['pre', 'post', 'and', 'or', 'not', 'implies', 'where', 'add', 'remove', 'destroy', 'in', 'to', 'from'],
  ...['|', '(', '{', ',', '=', '!=', ':=', '->', '<', '<=', '>', '>=', '-', '+', 'iff', 'if', 'subset', 'unset', 'by'],
])

function keywords(words: string): Completion[] {
  return words.split(' ').map((label) => ({ label, kind: 'keyword', snippet: SNIPPETS[label] }))
}

/** What could be written at the offset of one of the model's files, and where the word being typed starts. */
export function complete(files: Files, file: ParsedFile, offset: number): { from: number; options: Completion[] } {
  const context = contextAt(file, offset)
  if (!context) return { from: offset, options: [] }
  if (file.source.text[context.from] !== '@')
    return { from: context.from, options: new Completer(files, context).options() }
  const options = CATEGORIES.map(
    (each): Completion => ({ label: `@${each}`, kind: 'keyword', detail: CATEGORY_WORDS[each].name }),
  )
  return { from: context.from, options }
}

class Completer {
  private readonly signatures: Signature[]

  constructor(
    private readonly files: Files,
    private readonly context: Context,
  ) {
    this.signatures = componentsOf(files).map(signatureOf)
  }

  options(): Completion[] {
    const { before, item, braces, call, applied, startsLine } = this.context
    const [previous = '', earlier] = before
    const sets = this.components('set')
    if (previous === '.') {
      const values = this.signatures.find(({ name }) => name === (applied?.name ?? earlier))?.values ?? []
      return values.flatMap(({ field, set }) =>
        field === undefined ? [] : { label: printName(field), kind: 'field', detail: set },
      )
    }
    if (previous === ':' && braces > 0) return this.components('set', 'setMap')
    if (previous === ':' || previous === 'within' || (previous === 'set' && earlier === '->')) return sets
    if (braces <= 0 && item === 'map' && previous === '->') return [...sets, { label: 'set', kind: 'keyword' }]
    if (braces <= 0 && call && (item === 'map' || item === 'relation')) return call.name === '->' ? [] : sets
    if (braces <= 0 && !(item === 'define' && OPENERS.has(previous) && before.length > 3)) {
      if (call) return item === 'command' ? keywords('new') : []
      if (previous === 'static' || previous === 'dynamic') return keywords('set relation map')
      if (CATEGORIES.some((each) => each === previous)) return keywords('static dynamic set relation map constraint')
      if (startsLine)
        return keywords('set relation map static dynamic command internal define constraint invariant state leak model')
      return item === 'define' && before.length > 3 ? keywords('and or implies iff in not subset') : []
    }
    if (item === 'state' || item === 'set' || item === 'relation' || item === 'map') {
      return item === 'state' && braces === 1 && !call && previous !== '=' ? this.components() : this.elements()
    }
    return this.inFormulaOrEffect(previous)
  }

  private inFormulaOrEffect(previous: string): Completion[] {
    const { item, braces, startsLine, variables } = this.context
    const effects = [...keywords('add remove unset destroy for if'), ...this.components('function')]
    if (previous === 'unset') return this.components('function')
    if (previous === '+' && this.context.before[2] === 'in') return keywords('and or implies iff')
    if (item === 'command' && previous === 'takes') return keywords('victim exploit')
    if (item === 'command' && this.context.before[1] === 'takes' && !startsLine)
      return [{ label: 'if', kind: 'keyword' }]
    if (previous === 'do') return this.callables('command')
    if (previous === 'exists' || previous === 'forall' || previous === 'for') return []
    if (
      previous === 'post' ||
      (item === 'command' && braces > 1 && previous === '{' && this.context.before[1] !== 'add')
    )
      return effects
    if (item === 'command' && braces === 1 && previous === '{') return keywords('pre post do by takes')
    if (['in', 'to', 'from', 'subset'].includes(previous)) return this.components('set', 'relation', 'setMap')
    if (!OPENERS.has(previous)) {
      return keywords(
        item === 'command' && startsLine
          ? 'pre post do by takes and or'
          : 'and or implies iff in not subset to from where else',
      )
    }
    const wanted = this.wantedSet()
    const terms = [
      ...[...variables].map(
        ([name, set]): Completion => ({ label: printName(name), kind: 'variable', detail: set, fits: set === wanted }),
      ),
      ...this.components('function'),
      ...this.elements(),
    ]
    const opensFormula =
      wanted === undefined && !['add', 'remove', 'destroy', 'by', '!=', ':=', '+', '-'].includes(previous)
    return opensFormula
      ? [...terms, ...this.callables('define'), ...keywords('not exists forall count initially true false')]
      : terms
  }

  private wantedSet(): string | undefined {
    const { call, applied, before } = this.context
    const named = (name: string): Signature | undefined => this.signatures.find((each) => each.name === name)
    if (applied && before[0]?.endsWith('='))
      return named(applied.name)?.values.find(({ field }) => field === applied.field)?.set
    return call && named(call.name)?.columns[call.argument]
  }

  private components(...shapes: Signature['shape'][]): Completion[] {
    return this.signatures
      .filter(({ shape }) => shapes.length === 0 || shapes.includes(shape))
      .map((signature) => ({ label: printName(signature.name), kind: 'component', detail: printSignature(signature) }))
  }

  private callables(kind: 'command' | 'define'): Completion[] {
    return this.files
      .flatMap(({ items }) => items)
      .flatMap((item): Completion[] => {
        if (item.kind !== kind) return []
        const detail = `(${item.parameters.map(({ name, set }) => `${name.text}: ${set.text}`).join(', ')})`
        return [{ label: printName(item.name.text), kind: kind === 'define' ? 'definition' : kind, detail }]
      })
  }

  private elements(): Completion[] {
    const wanted = this.wantedSet()
    return componentsOf(this.files)
      .filter(({ kind }) => kind === 'set')
      .flatMap((set) => {
        const fits = wanted !== undefined && (set.name.text === wanted || set.within?.text === wanted)
        const members = holdersOf(this.files, set).flatMap((holder) => namesIn(membersOf(holder)))
        return members.map(
          (name): Completion => ({ label: printName(name), kind: 'element', detail: set.name.text, fits }),
        )
      })
  }
}
