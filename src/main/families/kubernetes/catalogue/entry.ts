// The words in which the catalogue is written.

/** The most that a permission which is not followed could give. */
export type Worst =
  | 'everything'
  /** Pods of the attacker's design, as any account of the request's namespace. */
  | 'namespace'
  /** The accounts of the request's namespace. */
  | 'accounts'
  /** The attacker's code inside the pods concerned. */
  | 'pods'
  /** The accounts of the pods concerned, if the attacker holds a node. */
  | 'placement'
  /** A path of a node, for any pod of the attacker's. */
  | 'hostVolume'
  /** The accounts that watch the custom resource which the request names. */
  | 'watchers'

/** The objects on which such a permission matters. `requests.ts` finds them in a cluster. */
export type Concerning =
  | 'any'
  | 'usedByPods'
  | 'tokensOfPods'
  | 'accountsOfPods'
  | 'controlPlaneSettings'
  | 'webhookServices'
  | 'webhookNamespaces'
  | 'revisedNamespaces'
  | 'whereGranted'
  | 'replacedPods'
  | 'besideReplacedPods'
  | 'nodesOfReplacedPods'
  | 'kubelets'
  | 'servedApis'
  | 'unlistedAdmission'
  | 'mutatingPolicies'
  | 'policyParameters'
  | 'customResources'

/** What the attacker needs besides: some node, a new StatefulSet, or to set the address of the node that the request names. */
export type Besides = 'node' | 'statefulSet' | 'nodeAddress'

export interface NotFollowed {
  readonly kind: 'notFollowed'
  /** A clause that says what it might do. */
  readonly reason: string
  readonly worst: Worst
  readonly concerning: Concerning
  readonly besides?: Besides
}

export type Effect =
  | { readonly kind: 'step'; readonly steps: readonly string[] }
  | { readonly kind: 'harmless'; readonly reason: string }
  | NotFollowed

export interface Entry {
  /** `PLURAL[.GROUP][/SUBRESOURCE]`. */
  readonly resource: string
  /** A subresource has none, nor has what only the authoriser knows. */
  readonly kind?: string
  readonly shortNames: readonly string[]
  readonly isNamespaced: boolean
  /** The first minor version that no longer serves it. */
  readonly removedIn?: number
  /** By verb. One that a step uses may have other effects that are not followed. The server asks about no other verb. */
  readonly effects: ReadonlyMap<string, readonly Effect[]>
}

/** By a list of verbs. `read`, `change`, `remove`, `write` and `all` stand for several. */
export type Effects = Readonly<Record<string, Effect | readonly Effect[]>>

const VERB_SETS: Readonly<Record<string, string>> = {
  read: 'get,list,watch',
  change: 'update,patch',
  remove: 'delete,deletecollection',
  write: 'create,change,remove',
  all: 'read,write',
}

function verbsIn(list: string): string[] {
  return list.split(',').flatMap((word) => {
    const set = VERB_SETS[word]
    return set ? verbsIn(set) : word
  })
}

export const step = (...steps: string[]): Effect => ({ kind: 'step', steps })
export const harmless = (reason: string): Effect => ({ kind: 'harmless', reason })

export function notFollowed(worst: Worst, concerning: Concerning, reason: string, besides?: Besides): Effect {
  return { kind: 'notFollowed', worst, concerning, reason, besides }
}

/** `names` are the resource, and then its kind and short names if it has any. */
function entry(names: string, isNamespaced: boolean, written: Effects, removedIn?: number): Entry {
  const [resource = '', kind, ...shortNames] = names.split(' ')
  const effects = new Map<string, Effect[]>()
  for (const [verbs, effect] of Object.entries(written))
    for (const verb of verbsIn(verbs)) effects.set(verb, (effects.get(verb) ?? []).concat(effect))
  return { resource, kind, shortNames, isNamespaced, removedIn, effects }
}

export function namespaced(names: string, effects: Effects, removedIn?: number): Entry {
  return entry(names, true, effects, removedIn)
}

export function clusterWide(names: string, effects: Effects, removedIn?: number): Entry {
  return entry(names, false, effects, removedIn)
}

export const NO_CREDENTIAL = harmless('It shows no credential that Kubernetes put there.')
export const REPORT = harmless('A status is a report, on which nothing grants access or runs code.')
export const AVAILABILITY = harmless('It can stop or starve a workload, and gives no access.')
export const TRAFFIC = harmless('It steers or admits traffic. What a network or an application gives away is left out.')

/** A resource's `status`, where nothing comes of writing it. */
export function statusOf({ resource, isNamespaced, removedIn }: Entry): Entry {
  return entry(`${resource}/status`, isNamespaced, { get: NO_CREDENTIAL, change: REPORT }, removedIn)
}

export function withStatus(...entries: Entry[]): Entry[] {
  return entries.flatMap((each) => [each, statusOf(each)])
}
