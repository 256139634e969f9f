/** Monospaced text in lines of up to `columns` characters. Where it needs more than `most`, the last ends in "…". */
export function wrap(text: string, columns: number, most: number): string[] {
  const lines: string[] = []
  let rest = [...text]
  while (rest.length > columns && lines.length < most - 1) {
    const end = breakIn(rest, columns)
    lines.push(rest.slice(0, end).join(''))
    rest = rest.slice(rest[end] === ' ' ? end + 1 : end)
  }
  return rest.length > 0 ? [...lines, shortened(rest.join(''), columns)] : lines
}

export function shortened(text: string, columns: number): string {
  const all = [...text]
  return all.length > columns ? `${all.slice(0, columns - 1).join('')}…` : text
}

/** Before an arrow if all after it then fits one line, else at the last space, after a part of a name, or anywhere. */
function breakIn(characters: readonly string[], columns: number): number {
  const arrow = characters.indexOf('→') - 1
  if (arrow > 0 && arrow <= columns && characters[arrow] === ' ' && characters.length - arrow - 1 <= columns)
    return arrow
  const space = characters.lastIndexOf(' ', columns)
  if (space > 1) return space
  const after = (mark: string): number => characters.lastIndexOf(mark, columns - 1) + 1
  const restFits = (end: number): boolean => end > 0 && characters.length - end <= columns
  return after(':') || [after('/'), Math.max(after('-'), after('_'), after('.'))].find(restFits) || columns
}
