// However a Secret is written, none of its values is stored or shown, and the stored file means what the given one does.

import { expect, test } from 'vitest'
import { objectsIn } from '../../../../src/main/families/kubernetes/manifests/documents'
import { readManifests } from '../../../../src/main/families/kubernetes/manifests/read'
import { findSecrets } from '../../../../src/main/families/kubernetes/manifests/secrets'
import { withStandIns } from '../../../../src/main/families/stand-ins'
import { InputError } from '../../../../src/shared/api/input-error'
import { seeded, times } from '../../../support/generators/random'
import { meaningOf } from './meaning'
import { binding, grant, object, token, yamlOf } from './support'
import { VALUE, writtenSecret } from './written-secrets'

const GRANT = yamlOf(grant('a/reader', 'a/me', 'list secrets'))
const stored = (text: string) => withStandIns(text, findSecrets({ name: 'f', text }))

function faultsIn(text: string) {
  const faults: string[] = []
  Array.from(objectsIn({ name: 'f', text }, ({ message }) => faults.push(message)))
  return faults
}

function outcomeOf(text: string) {
  try {
    return meaningOf(readManifests([{ name: 'f', text }]), ['digest'])
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { error: error.message }
  }
}

test('seeded Secrets', () => {
  const texts = times(Number(process.env.LEAKPATH_SECRET_FILES ?? 500), (seed) => {
    const random = seeded(seed)
    return random.shuffled([GRANT, ...times(1 + random.below(2), () => writtenSecret(random))]).join('---\n')
  })
  let readable = 0
  for (const text of texts) {
    const kept = stored(text)
    const [faults, outcome] = [faultsIn(text), outcomeOf(text)]
    expect(kept + JSON.stringify([faults, outcome]), text).not.toContain(VALUE)
    expect(kept.split('\n').length, text).toBe(text.split('\n').length)
    expect(kept, text).toContain(GRANT)
    expect(stored(kept), text).toBe(kept)
    expect(faultsIn(kept).length, `${text}\n${kept}`).toBe(faults.length)
    if ('error' in outcome) expect(outcomeOf(kept), text).toHaveProperty('error')
    else expect(outcomeOf(kept), `${text}\n${kept}`).toEqual(outcome)
    if (!('error' in outcome)) readable++
  }
  expect(readable).toBeGreaterThan(texts.length / 3)
})

test('only the fields that are needed are kept', () => {
  const metadata = { uid: 'u', labels: { 'argocd.argoproj.io/secret-type': 'cluster', team: 'x' } }
  const stringData = { 'token-id': 'abcdef', 'token-secret': 's', 'auth-extra-groups': 'system:bootstrappers:a' }
  const joining = object('v1', 'Secret', 'kube-system/t', {
    metadata,
    type: 'bootstrap.kubernetes.io/token',
    stringData,
  })
  expect(JSON.parse(stored(JSON.stringify(joining)))).toEqual({
    ...joining,
    metadata: {
      name: 't',
      namespace: 'kube-system',
      uid: '(dropped)',
      labels: { 'argocd.argoproj.io/secret-type': 'cluster' },
    },
    stringData: { 'token-secret': '(dropped)', 'auth-extra-groups': 'system:bootstrappers:a' },
    '(dropped)': [],
  })
  expect(stored(JSON.stringify({ ...joining, type: 'Opaque' }))).not.toContain('bootstrappers')
})

test('a document that does not parse keeps its error', () => {
  const text = `${GRANT}---\nkind: Secret\ndata:\n  key: ${VALUE}: x\nmore: y\n---\n${GRANT}`
  expect(faultsIn(stored(text))).toEqual(faultsIn(text))
})

test('the roles in a text that also has a Secret are kept', () => {
  const manifests = yamlOf([token('a/t', 'me', { data: { token: VALUE } }), binding('b', 'cluster-admin', ['a/me'])])
  const kept = stored(yamlOf([object('v1', 'ConfigMap', 'a/addon', { data: { manifests } })]))
  expect([kept.includes(VALUE), kept.includes('cluster-admin')]).toEqual([false, true])
})
