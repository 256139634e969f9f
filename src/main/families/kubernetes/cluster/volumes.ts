// Which claims are, or may come to be, bound to a path of a node.

import { groupBy } from '../../collections'
import { mountGivesNode, volumeGivesNode } from '../manifests/host-paths'
import type { ClaimTerms, HostVolume, Manifests, PodClaim, Written } from '../manifests/objects'

export type ScopeOf = (written: Pick<Written, 'namespace'>) => string

export class HostVolumes {
  /** Those that give their node away. */
  readonly all: readonly HostVolume[]
  /** No claim has one of these for certain, so a new claim may get it. */
  readonly free: readonly HostVolume[]
  /** The namespaces that have a claim to one. */
  readonly claimedIn: readonly string[]
  private readonly terms: ReadonlyMap<string, ClaimTerms>
  private readonly byClaim: ReadonlyMap<string, HostVolume[]>

  constructor({ hostVolumes, claims }: Manifests, scopeOf: ScopeOf) {
    const keyOf = (claim: { namespace?: string; name?: string }): string => `${scopeOf(claim)}/${claim.name}`
    this.all = hostVolumes.filter(({ path }) => volumeGivesNode(path))
    this.terms = new Map(claims.map((claim) => [keyOf(claim), claim]))
    this.byClaim = groupBy(this.all, ({ claim }) => (claim ? keyOf(claim) : ''))
    const named = new Set(claims.map(({ volume }) => volume))
    this.free = this.all.filter(({ claim, name }) => !claim && !named.has(name))
    this.claimedIn = [
      ...this.all.flatMap(({ claim }) => (claim ? scopeOf(claim) : [])),
      ...claims.filter((claim) => this.behind(scopeOf(claim), claim).length > 0).map(scopeOf),
    ]
  }

  /** A claim that names no class gets the default one, which may be any. */
  behind(scope: string, { name, terms }: Pick<PodClaim, 'name' | 'terms'>): readonly HostVolume[] {
    const key = `${scope}/${name}`
    const reserved = this.byClaim.get(key)
    const asked = this.terms.get(key) ?? terms
    if (reserved || !asked) return reserved ?? []
    if (asked.volume) return this.all.filter((volume) => volume.name === asked.volume && !volume.claim)
    return this.free.filter(({ storageClass }) => storageClass === (asked.storageClass ?? storageClass))
  }

  /** The first path that a pod mounts through a claim and that gives the node away. */
  openPath(scope: string, claims: readonly PodClaim[]): string | undefined {
    return claims
      .filter(({ use }) => use !== 'none')
      .flatMap((claim) => this.behind(scope, claim).filter(({ path }) => mountGivesNode(path, claim.use === 'read')))[0]
      ?.path
  }
}
