// `kubectl cluster-info dump` prints the log of each container between its lists. A log holds whatever its program
// chose to print, so one that could pass for objects, or hide some, is refused.

export const LOGS_START = '==== START logs for container '
export const LOGS_END = '==== END logs for container '

const ADVICE = 'Write the dump to a folder with --output-directory, which keeps the logs apart.'

export interface Logs {
  /** Before the line end of the closing line. */
  readonly end: number
  /** Why the text may be something else than a log. */
  readonly doubt?: string
}

/**
 * The log whose opening line is at `start`. `seen` has the opening lines so far. `isOutOfReach` says that `kubectl apply`
 * would stop at that line, as it does after two JSON values.
 */
export function logsAt(text: string, start: number, seen: Set<string>, isOutOfReach: boolean): Logs {
  const opening = /[^\n]*/y
  opening.lastIndex = start
  const [line] = opening.exec(text) as RegExpExecArray
  const closing = line.replace(LOGS_START, LOGS_END)
  // A log need not end with a line end, and may have its own closing line in it.
  const first = text.indexOf(closing, start)
  if (first < 0) return { end: text.length, doubt: 'this log has no end, so the dump is cut short.' }
  const next = text.indexOf(LOGS_START, start + line.length)
  const last = Math.max(first, text.lastIndexOf(closing, next < 0 ? text.length : next))
  const isRepeated = seen.size === seen.add(line).size
  const mayHide = (next >= 0 && next < last) || (!isOutOfReach && text.slice(start, last).includes('\n---'))
  const doubt = isRepeated || mayHide ? `this log cannot be told from the objects around it. ${ADVICE}` : undefined
  return { end: last + closing.length, doubt }
}
