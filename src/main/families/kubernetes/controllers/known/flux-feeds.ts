// What the Kustomizations and HelmReleases of the input are applied from, and as whom.

import type { Description } from '../description'
import type { Installation } from '../installations'
import type { Site } from '../site'
import { APPLIERS, CHARTS, DERIVED_SOURCES, type Reference } from './flux-objects'

/** One controller, with the kind that it applies. */
export interface Instance extends Installation {
  readonly resource: string
  readonly watched: readonly string[]
  readonly defaultAccount?: string
}

/** A source's status has the address that its contents are fetched from. */
export function describeFeeds(site: Site, description: Description, instance: Instance): void {
  const { cluster } = site
  const watched = new Set(instance.watched)
  for (const { resource, scope, name, spec } of site.listed(APPLIERS)) {
    if (resource !== instance.resource || !watched.has(scope) || spec.isRemote) continue
    const named = spec.account ?? instance.defaultAccount
    // An account that nothing else names has only what every account of its namespace has.
    const account = named ? (cluster.accounts.find(`${scope}/${named}`)?.id ?? `${scope}/default`) : instance.account
    const home = spec.source?.namespace ?? scope
    const isRefused = home !== scope && instance.settings.is('no-cross-namespace-refs', true)
    const direct = spec.source && !isRefused ? [spec.source] : []
    const behind = site
      .listed(DERIVED_SOURCES)
      .filter(
        (each) =>
          each.scope === home && direct.some((used) => used.resource === each.resource && used.name === each.name),
      )
      .flatMap((each) => each.spec)
    const chart = spec.makesChart && !isRefused ? [{ resource: CHARTS, name: `${scope}-${name}` }] : []
    const feeds = [...direct, ...behind, ...chart].flatMap((source): Reference[] =>
      [source.resource, `${source.resource}/status`].map((each) => ({
        resource: each,
        name: source.name,
        namespace: home,
      })),
    )
    for (const feed of [...feeds, ...spec.values]) {
      if (!cluster.namespaces.find(feed.namespace ?? scope)) continue
      description.add('Resource', feed.resource)
      description.add('Name', feed.name)
      description.add('fluxFeeds', feed.resource, feed.namespace ?? scope, feed.name, account)
      // What is in use is there, whether or not the input has it, unless it is optional.
      if (!feed.isOptional) description.add('controllerLists', feed.resource, feed.namespace ?? scope, feed.name)
    }
  }
}
