import { groupBy, lazy, memoize } from '../../collections'
import { meets } from '../cluster/aggregation'
import type { Cluster } from '../cluster/cluster'
import { subjectId } from '../cluster/identities'
import { gives, NEW } from '../cluster/things'
import type { Labels, Requirement, WrittenBinding } from '../manifests/objects'
import { NO_NAME } from '../rbac/rules'
import { CONFIG_MAPS, NAMESPACES } from './common-kinds'
import type { Kinds } from './controller'
import type { ControllerObjects, Listed } from './objects'
import type { ConfigMapData } from './settings'

export interface Located<Spec> extends Listed<Spec> {
  /** Its namespace, if it is of a kind that has one. */
  readonly scope: string
}

/** A cluster, as the descriptions of controllers ask about it. */
export class Site {
  readonly objects: ControllerObjects
  readonly namespaces: readonly string[]
  /** A server listed the input, so a kind that is absent may just not have been asked for. */
  readonly isLive: boolean

  /** As they are written, so that a question's cuts change no controller's presence. */
  readonly bindingsBySubject = lazy(() => {
    const { manifests, scopeOf } = this.cluster
    const bySubject = new Map<string, WrittenBinding[]>()
    for (const binding of manifests.bindings)
      for (const subject of binding.subjects) {
        const id = subjectId(subject, scopeOf(binding))
        if (!bySubject.get(id)?.push(binding)) bySubject.set(id, [binding])
      }
    return bySubject
  })

  /** The API groups that an object, a definition or a rule names. */
  readonly groupsNamed = lazy(() => [
    ...new Set([
      ...this.objects.groups,
      ...[...this.objects.customResources].map((resource) => resource.replace(/^[^.]*\./, '')),
      ...this.cluster.manifests.roles.flatMap(({ rules }) => rules.flatMap(({ groups }) => groups)),
    ]),
  ])

  private readonly namespaceObjects = lazy(() => groupBy(this.listed(NAMESPACES), ({ name }) => name))

  private readonly located = memoize((kinds: Kinds<unknown>) =>
    (this.objects.listed.get(kinds) ?? []).map((each) => ({ ...each, scope: this.cluster.scopeOf(each) })),
  )

  constructor(readonly cluster: Cluster) {
    this.objects = cluster.manifests.controllers
    this.namespaces = cluster.namespaces.all.map(({ id }) => id)
    this.isLive = cluster.manifests.bindings.some(({ isLive }) => isLive)
  }

  listed<Spec>(kinds: Kinds<Spec>): readonly Located<Spec>[] {
    return this.located(kinds) as Located<Spec>[]
  }

  lists(...resources: string[]): boolean {
    return resources.some((resource) => this.objects.names.has(resource))
  }

  configMap(namespace: string, name: string): ConfigMapData | undefined {
    return this.listed(CONFIG_MAPS).find((each) => each.scope === namespace && each.name === name)?.spec
  }

  /** A namespace that the input has no object for may have any labels. */
  selected(selector: readonly Requirement[]): string[] {
    return this.namespaces.filter((name) => {
      const own = new Map([['kubernetes.io/metadata.name', name]])
      const copies = this.namespaceObjects()
        .get(name)
        ?.map(({ spec }): Labels => new Map([...spec.labels, ...own]))
      if (copies) return copies.some((labels) => selector.every((each) => meets(labels, each)))
      return name === NEW || selector.every((each) => !own.has(each.key) || meets(own, each))
    })
  }

  isBound(account: string): boolean {
    return this.bindingsBySubject().has(account)
  }

  /** A controller that no binding names could not work, so its bindings must have been left out. */
  may(account: string, verb: string, resource: string, scope: string, name = NO_NAME): boolean {
    if (!this.isBound(account)) return true
    const identity = this.cluster.identities.find(account)
    return !!identity && gives(this.cluster.grantsOf(identity), { verb, resource, scope, name })
  }

  /** Those of the namespaces in which the controller may make the request. */
  where(account: string, verbs: readonly string[], resource: string, among = this.namespaces): string[] {
    return among.filter((scope) => verbs.some((verb) => this.may(account, verb, resource, scope)))
  }

  whereReadsSecrets(account: string, among = this.namespaces): string[] {
    return this.where(account, ['get', 'list', 'watch'], 'secrets', among)
  }

  /** The accounts of these namespaces on which the controller may make the request. */
  accountsFor(account: string, verb: string, resource: string, among: readonly string[]): string[] {
    return among.flatMap((scope) =>
      this.cluster.accounts
        .within(scope)
        .flatMap(({ id, name }) => (this.may(account, verb, resource, scope, name) ? id : [])),
    )
  }

  /** The namespace that a setting limits a controller to, or all of them. */
  limitedTo(setting: unknown): readonly string[] {
    return typeof setting === 'string' ? this.namespaces.filter((name) => name === setting) : this.namespaces
  }
}
