import type { Cut } from '../../../shared/api/repair'
import type { Source, Span } from '../../../shared/language/span'

/** A comment, an entry in angle brackets, or a word, which may begin a section. */
const PIECES = /\/\*[\s\S]*?\*\/|(?:\/\/|#).*|(<(?:"[^"\n]*"|[^<>"])*>)|(;)|"[^"\n]*"|([^\s<;"]+)/g

/** Finds an entry such as `UA <alice,Doctor>`. `canonical` is the same for all ways of writing one. */
export function entryLocator(source: Source, canonical: (entry: string) => string): (cut: Cut) => Span | undefined {
  return ({ name }) => {
    const wanted = canonical(name)
    let section: string | undefined
    for (const { 1: entry, 2: end, 3: word, index } of source.text.matchAll(PIECES)) {
      if (end) section = undefined
      else section ??= word?.toUpperCase()
      if (entry && section && wanted.startsWith(section) && canonical(`${section} ${entry}`) === wanted)
        return { source, start: index, end: index + entry.length }
    }
    return undefined
  }
}
