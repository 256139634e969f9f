import { distance } from 'fastest-levenshtein'

/** The candidates that a misspelt name most likely meant, best first. */
export function suggest(name: string, candidates: Iterable<string>, most = 3): string[] {
  const wanted = name.toLowerCase()
  const tolerance = Math.min(wanted.length < 3 ? 1 : Math.max(2, Math.floor(wanted.length / 3)), 4)
  const near = new Map<string, number>()
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > tolerance) continue
    const edits = distance(wanted, candidate.toLowerCase())
    if (edits > tolerance || edits >= Math.max(name.length, candidate.length)) continue
    near.set(candidate, edits === 2 && hasSameLetters(wanted, candidate.toLowerCase()) ? 1 : edits)
  }
  const ranked = [...near].sort(([a, first], [b, second]) => first - second || (a < b ? -1 : 1))
  const fewest = ranked[0]?.[1]
  return ranked
    .filter(([, edits]) => edits === fewest)
    .slice(0, most)
    .map(([candidate]) => candidate)
}

/** Swapping two letters takes two edits, but is one slip. */
function hasSameLetters(first: string, second: string): boolean {
  return [...first].sort().join() === [...second].sort().join()
}

/** `did you mean a or b?`, or nothing where no candidate is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const near = suggest(name, candidates)
  return near.length > 0 ? `did you mean ${near.map((each) => `\`${each}\``).join(' or ')}?` : undefined
}
