const WINDOW = 100
const BASE = 37n
const END_OF_FILE = '\uffff'

/**
 * The `primaryLocationLineHash` by which GitHub follows an alert as lines move: a polynomial hash of the 100 characters
 * from the line's start, blanks aside, and a count that tells like lines apart. Its upload action warns of any other value.
 */
export function lineHasher(text: string): (line: number) => string {
  const squeezed = `${text.replace(/\r\n?/g, '\n').replace(/[ \t]+/g, '')}${END_OF_FILE}`.concat('\0'.repeat(WINDOW))
  const starts = [0]
  for (let at = squeezed.indexOf('\n'); at >= 0; at = squeezed.indexOf('\n', at + 1)) starts.push(at + 1)
  return (line) => {
    const start = starts[line - 1] ?? 0
    const window = squeezed.slice(start, start + WINDOW)
    let hash = 0n
    for (let at = 0; at < WINDOW; at++) hash = BigInt.asUintN(64, hash * BASE + BigInt(window.charCodeAt(at)))
    const alike = starts.slice(0, line).filter((each) => squeezed.startsWith(window, each))
    return `${hash.toString(16)}:${alike.length}`
  }
}
