/** With spaces, since a bare bar occurs in names such as `auth0|ann`. */
const SEPARATOR = ' | '

/** A start or a target may be several, of which any will do. They are kept as one text, `a | b`. */
export function alternativesIn(text: string): string[] {
  return [...new Set(text.split(SEPARATOR).map((each) => each.trim()))]
}

export function anyOf(alternatives: readonly string[]): string {
  return [...new Set(alternatives)].join(SEPARATOR)
}
