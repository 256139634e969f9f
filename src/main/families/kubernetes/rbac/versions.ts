import { InputError } from '../../../../shared/api/input-error'

/** The minor versions of Kubernetes 1 that an answer is for. What any of them allows is allowed. */
export interface Versions {
  readonly oldest: number
  readonly newest: number
}

export const MAINTAINED: Versions = { oldest: 34, newest: Number.POSITIVE_INFINITY }
const OLDEST_KNOWN = 16
export const EVERY_VERSION: Versions = { ...MAINTAINED, oldest: OLDEST_KNOWN }

export function readVersions(text: string | undefined): Versions {
  if (text === undefined) return MAINTAINED
  const minor = Number(/^v?1\.(\d{1,3})(\.\d+)?([-+].*)?$/.exec(text.trim())?.[1])
  if (minor >= OLDEST_KNOWN) return { oldest: minor, newest: minor }
  throw new InputError(
    `--kube-version takes a version from 1.${OLDEST_KNOWN} on, such as 1.34, but was given "${text}".`,
  )
}

export function hasSince({ newest }: Versions, minor: number): boolean {
  return newest >= minor
}

export function hasBefore({ oldest }: Versions, minor: number): boolean {
  return oldest < minor
}
