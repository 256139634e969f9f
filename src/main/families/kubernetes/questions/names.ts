import { alternativesIn } from '../../../../shared/api/alternatives'
import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import { namespaceIn } from '../../../../shared/families/kubernetes/names'
import { didYouMean } from '../../../../shared/language/suggest'
import { shellWord } from '../../../../shared/reports/words'
import { distinct } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { subjectId } from '../cluster/identities'
import type { Identity } from '../cluster/things'
import { subjectNamed } from '../rbac/defaults'
import { CLUSTER } from '../rbac/rules'
import type { Scenario } from './scenario'
import { namespaceNamed, residentsOf } from './tenants'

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

/** The identities that a question adds to those of the manifests. */
export function subjectsOf({ subjects = [] }: Question): string[] {
  return subjects.map(readSubject)
}
