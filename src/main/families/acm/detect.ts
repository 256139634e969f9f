const DECLARATION = [
  String.raw`@(LS|RR|ES|LA|AR|MC)\b`,
  String.raw`(static|dynamic)\s+(set|relation|map)\s`,
  String.raw`(internal\s+)?(command|define|relation|map)\s+NAME\s*\(`,
  String.raw`(leak|constraint)\s+NAME\s*\{`,
  String.raw`state\s*\{`,
  String.raw`(model|set)\s+NAME\s*($|@|/[/*]|=\s*(\{|\d+\s*\.\.)|\b(within|set|static|dynamic|relation|map|command|leak)\b)`,
]
  .join('|')
  .replaceAll('NAME', String.raw`([^\s"(){}]+|"[^"\n]*")`)

const LINE_WITH_DECLARATION = new RegExp(String.raw`^[ \t]*(/\*.*?\*/[ \t]*)?(${DECLARATION})`, 'm')

/** Any line will do, so that a model with a slip in its first one still gets the checker's errors. */
export function isAcm(text: string): boolean {
  return LINE_WITH_DECLARATION.test(text)
}
