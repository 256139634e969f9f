import type { Secret } from './family'

/** `secrets` are in order, and do not overlap. */
export function withStandIns(text: string, secrets: readonly Secret[]): string {
  const pieces = secrets.map(({ start, instead }, at) => text.slice(secrets[at - 1]?.end ?? 0, start) + instead)
  return pieces.join('') + text.slice(secrets.at(-1)?.end)
}
