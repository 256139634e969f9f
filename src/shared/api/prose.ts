/** The parts of a sentence, in which what stands between backticks is code. */
export function proseParts(text: string): { text: string; isCode: boolean }[] {
  return text.split(/`([^`]+)`/).map((part, position) => ({ text: part, isCode: position % 2 === 1 }))
}
