import { alternativesIn } from '../../../../shared/api/alternatives'
import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import { namespaceIn } from '../../../../shared/families/kubernetes/names'
import { didYouMean, suggest } from '../../../../shared/language/suggest'
import { inWords, shellWord } from '../../../../shared/reports/words'
import { distinct } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { identityOf, subjectId } from '../cluster/identities'
import { ACCOUNTS, type Identity, isDefaultGrant } from '../cluster/things'
import { subjectNamed } from '../rbac/defaults'
import { CLUSTER } from '../rbac/rules'
import type { Scenario } from './scenario'
import { guestsOf, hasNamespace, namespaceNamed, nearNamespace, residentsOf } from './tenants'

function idNamed(text: string): string | undefined {
  const subject = subjectNamed(text.startsWith('system:serviceaccount:') ? `user:${text}` : text)
  return subject && subjectId(subject, CLUSTER)
}

const SPELLING = 'Write NAMESPACE/ACCOUNT, user:NAME or group:NAME.'

/** Whether the text is spelt as an identity, which a step's name or `cluster-admin` is not. */
export function isSubject(text: string): boolean {
  return /^node:./.test(text) || idNamed(text) !== undefined
}

function readSubject(text: string): string {
  if (!isSubject(text)) throw new InputError(`"${text}" is no subject. ${SPELLING}`)
  return idNamed(text) ?? text
}

export function findIdentity({ identities }: Cluster, text: string): Identity | undefined {
  return identities.find(text) ?? identities.find(idNamed(text) ?? text)
}

export function identityNamed(cluster: Cluster, text: string, others: readonly string[] = []): Identity {
  const identity = findIdentity(cluster, text)
  if (identity) return identity
  if (cluster.namespaces.find(text)) throw new InputError(`${text} is a namespace; did you mean \`namespace:${text}\`?`)
  const namesake = cluster.identities.named(text.replace(/^(user:|group:|[^/]*\/)/, ''))[0]
  const hint = namesake
    ? `did you mean \`${namesake.id}\`?`
    : didYouMean(text, [...others, ...cluster.identities.all.map(({ id }) => id)])
  const advice = subjectNamed(text)
    ? `Manifests that name no namespace are read into the one given by --namespace. If it exists all the same, add --subject ${shellWord(text)}.`
    : SPELLING
  throw new InputError(`The manifests name no ${text}${hint ? `; ${hint}` : '.'} ${advice}`)
}

export function startsOf({ cluster, excluded }: Scenario, from: string | undefined): Identity[] {
  if (from === undefined)
    throw new InputError(
      'Say who starts: --from NAMESPACE/ACCOUNT, user:NAME, group:NAME or namespace:NAME. For everyone at once, use leakpath who.',
    )
  const starts = distinct(
    alternativesIn(from).flatMap((text) => {
      const name = namespaceIn(text)
      if (name === undefined) return identityNamed(cluster, text)
      const left = residentsOf(cluster, namespaceNamed(cluster, name)).filter(({ id }) => !excluded.has(id))
      if (left.length === 0) throw new InputError(`Nobody is left to start from in the namespace ${name}.`)
      return left
    }),
  )
  const gone = starts.find(({ id }) => excluded.has(id))
  if (gone) throw new InputError(`${gone.id} starts, so it cannot be excluded.`)
  return starts
}

/** Whether the manifests have a name so like this one that it was probably meant. */
function looksMisspelt(cluster: Cluster, { kind, scope, name }: Identity, hasOwnGroup: boolean): boolean {
  if (kind === 'account' && !hasNamespace(cluster, scope) && nearNamespace(cluster, scope)) return true
  // Many namespaces have an account of one name, but one that was read into the default namespace may belong here.
  const namesakes = cluster.identities.named(name)
  if (
    namesakes.some((each) => !hasOwnGroup || each.kind !== kind || each.scope === cluster.settings.namespace) &&
    name !== 'default'
  )
    return true
  const peers = cluster.identities.within(scope).filter((each) => each.kind === kind)
  return (
    suggest(
      name,
      peers.map((each) => each.name),
    ).length > 0
  )
}

/** For a subject that the manifests do not name: its groups that have more than the defaults, unless it looks misspelt. */
export function groupsStandingFor(cluster: Cluster, text: string): string[] {
  const id = idNamed(text)
  if (id === undefined || findIdentity(cluster, text)) return []
  const identity = identityOf(id)
  const groups = identity.subjects.filter((each) => cluster.grants.get(each)?.some((grant) => !isDefaultGrant(grant)))
  const hasOwnGroup = groups.includes(`${ACCOUNTS}:${identity.scope}`)
  return groups.length > 0 && !looksMisspelt(cluster, identity, hasOwnGroup) ? groups : []
}

/** The starts that the manifests do not name, and that a binding of one of their groups covers. */
export function impliedStarts(cluster: Cluster, from: string | undefined, uncut: () => Cluster): string[] {
  const unnamed = alternativesIn(from ?? '').filter((text) => idNamed(text) && !findIdentity(cluster, text))
  return unnamed.filter((text) => groupsStandingFor(uncut(), text).length > 0)
}

/** For each namespace that starts: who is bound there and is still no start. */
export function guestsLeftOut(cluster: Cluster, from: string | undefined): string[] {
  return alternativesIn(from ?? '').flatMap((text) => {
    const guests = guestsOf(cluster, namespaceIn(text) ?? '').map(({ id }) => id)
    return guests.length > 0 ? `Also bound elsewhere, and so not part of ${text}: ${inWords(guests)}.` : []
  })
}

/** A name that nothing is read into, or that parts an account from its binding, is a slip if another is much like it. */
export function refuseMisspeltDefault({ manifests, settings }: Cluster): void {
  if (settings.namespace === 'default') return
  const { accounts, roles, bindings, pods, secrets, namespaces } = manifests
  const objects = [...accounts, ...roles, ...bindings, ...pods, ...secrets].filter(
    ({ kind }) => !kind.startsWith('Cluster'),
  )
  const subjects = bindings.flatMap((binding) => binding.subjects)
  const written = new Set([
    ...namespaces.map(({ name }) => name),
    ...[...objects, ...subjects].flatMap(({ namespace }) => namespace ?? []),
  ])
  if (written.has(settings.namespace)) return
  const homeless = objects.filter(({ namespace }) => namespace === undefined)
  const names = new Set(homeless.flatMap(({ kind, name }) => (kind === 'ServiceAccount' ? name : [])))
  const meant =
    homeless.length === 0 ? written : subjects.flatMap(({ name, namespace }) => (names.has(name) && namespace) || [])
  const hint = didYouMean(settings.namespace, meant)
  if (hint) throw new InputError(`--namespace ${settings.namespace} occurs nowhere in the manifests; ${hint}`)
}

/** The identities that a question adds to those of the manifests. */
export function subjectsOf({ subjects = [] }: Question): string[] {
  return subjects.map(readSubject)
}
