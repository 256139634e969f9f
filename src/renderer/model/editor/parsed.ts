import { type ParsedFile, parse } from '../../../shared/language/parse/parse'
import type { Source } from '../../../shared/language/span'

const known = new WeakMap<Source, ParsedFile>()

/** A file that has not been edited is parsed once. */
export function parsed(source: Source): ParsedFile {
  const file = known.get(source) ?? parse(source)
  known.set(source, file)
  return file
}
