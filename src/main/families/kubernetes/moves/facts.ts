/** Something that the attacker has achieved. It is text, so that equal facts are the same value. */
export type Fact = string

const GAP = '\0'

function of<Args extends string[]>(kind: string): (...args: Args) => Fact {
  return (...args) => `${kind}${GAP}${args.length === 1 ? args[0] : args.join(GAP)}`
}

/** Each stands for a row of the dynamic component of a like name in `cluster.acm`. */
export const fact = {
  acting: of<[identity: string]>('acting'),
  credentialed: of<[identity: string]>('credentialed'),
  carries: of<[identity: string, group: string]>('carries'),
  existing: of<[id: string]>('existing'),
  shared: of<[role: string, scope: string]>('shared'),
  /** Shared while it was emptied. */
  sharedBlank: of<[role: string, scope: string]>('sharedBlank'),
  widened: of<[role: string]>('widened'),
  emptied: of<[role: string]>('emptied'),
  lent: of<[role: string, lender: string]>('lent'),
  /** Lent in place of the role's own rules. */
  replaced: of<[role: string, lender: string]>('replaced'),
  running: of<[namespace: string]>('running'),
  relaxed: of<[namespace: string]>('relaxed'),
  hostVolume: of<[namespace: string]>('hostVolume'),
  entered: of<[pod: string]>('entered'),
  debugged: of<[pod: string]>('debugged'),
}

export function partsOf(known: Fact): [kind: keyof typeof fact, ...args: string[]] {
  return known.split(GAP) as [keyof typeof fact, ...string[]]
}

export function loggedIn(identity: string): Fact[] {
  return [fact.acting(identity), fact.credentialed(identity)]
}
