import type { Cut } from '../../../shared/api/repair'
import type { Source, Span } from '../../../shared/language/span'
import { canonical } from './entries'

/** A comment, an entry in angle brackets, or a word, which may begin a section. */
const PIECES = /\/\*[\s\S]*?\*\/|(?:\/\/|#).*|(<(?:"[^"\n]*"|[^<>"])*>)|(;)|"[^"\n]*"|([^\s<;"]+)/g

/** A name or an entry in the text, with the section that it stands in. */
export interface Piece extends Span {
  readonly section: string
}

export function* piecesOf(source: Source): Generator<Piece> {
  let section: string | undefined
  for (const { 0: text, 1: entry, 2: end, 3: word, index } of source.text.matchAll(PIECES)) {
    if (end) section = undefined
    else section ??= word?.toUpperCase()
    if (section && (entry || word || text.startsWith('"')))
      yield { source, section, start: index, end: index + text.length }
  }
}

/** Each place of an entry such as `UA <alice,Doctor>`, however it is spaced and ordered there. */
export function* placesOf(source: Source, entry: string): Generator<Span> {
  const wanted = canonical(entry)
  for (const { section, start, end } of piecesOf(source)) {
    const isEntry = source.text[start] === '<' && wanted.startsWith(section)
    if (isEntry && canonical(`${section} ${source.text.slice(start, end)}`) === wanted) yield { source, start, end }
  }
}

export function entryLocator(source: Source): (cut: Cut) => Span | undefined {
  return ({ name }) => placesOf(source, name).next().value
}
