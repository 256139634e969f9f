// Kinds that say exactly which roles and pods are made from them, such as OLM's ClusterServiceVersion.

import { withTexts } from './changed'
import { type FoundObject, objectsWithin } from './documents'
import { Field } from './field'
import type { Manifests, Written } from './objects'
import { isLive } from './passed-over'
import { readPod } from './read-pod'
import { readRule, type Warn } from './read-rbac'
import { childrenOf, type YamlNode } from './tree'

/** What operator-sdk writes, and OLM replaces with the namespace that the operator is installed in. */
const ANY_NAMESPACE = 'placeholder'

/** With the built-in kind that each makes from its pod template. */
const LIKE_DEPLOYMENT = new Map([
  ['argoproj.io/Rollout', 'ReplicaSet'],
  ['serving.knative.dev/Service', 'Deployment'],
  ...['CloneSet', 'StatefulSet', 'DaemonSet'].map((kind) => [`apps.kruise.io/${kind}`, 'Pod'] as const),
])

/** Nothing for a listed one, since a listing has the pods themselves. */
export function workloadMadeBy({ object, kind, group }: FoundObject): string | undefined {
  const made = LIKE_DEPLOYMENT.get(`${group}/${kind}`)
  return made && !isLive(object) && object.at('spec', 'template', 'spec').isGiven ? made : undefined
}

export function readOperator(into: Manifests, object: Field, warn: Warn): void {
  const operator = object.at('metadata', 'name').requiredName('this ClusterServiceVersion')
  const written = object.at('metadata', 'namespace').name()
  const namespace = written === ANY_NAMESPACE ? undefined : written
  const install = object.at('spec', 'install', 'spec')
  // An operator that watches all namespaces gets its `permissions` in all of them.
  const mayWatchAll = object
    .at('spec', 'installModes')
    .items()
    .some((mode) => mode.at('type').text() === 'AllNamespaces' && mode.at('supported').flag())
  // Without its version, so that a finding is the same one after an upgrade.
  const stem = operator.replace(/[.-]v?\d+\.\d+.*$/, '')
  for (const key of ['clusterPermissions', 'permissions']) {
    const roleKind = key === 'clusterPermissions' || mayWatchAll ? 'ClusterRole' : 'Role'
    const counts = new Map<string, number>()
    for (const permission of install.at(key).items()) {
      const account = permission.at('serviceAccountName').requiredName(`each of ${key}`)
      const count = counts.set(account, (counts.get(account) ?? 0) + 1).get(account)
      const name = `${stem}-${account}-${key}${count === 1 ? '' : `-${count}`}`
      const made = { name, namespace: roleKind === 'Role' ? namespace : undefined, span: permission.span }
      const rules = permission
        .at('rules')
        .items()
        .map((rule) => readRule(rule, warn))
      into.roles.push({ ...made, kind: roleKind, rules, labels: new Map() })
      const subjects = [{ kind: 'ServiceAccount' as const, name: account, namespace }]
      into.bindings.push({ ...made, kind: `${roleKind}Binding`, roleKind, roleName: name, subjects })
    }
  }
  for (const deployment of install.at('deployments').items()) {
    const name = deployment.at('name').requiredName('each of deployments')
    const made: Written = { kind: 'Deployment', name, namespace, span: deployment.span }
    into.pods.push(readPod(deployment, made))
  }
}

const PARAMETER = /\$\{\{?(\w+)\}?\}/g

/** With the defaults of its parameters. One that has none stays as it is written. */
export function objectsOfTemplate(template: Field): FoundObject[] {
  const defaults = new Map(
    template
      .at('parameters')
      .items()
      .map((each) => [each.at('name').text(), each.at('value').text()]),
  )
  const filled = (text: string): string =>
    text.replace(PARAMETER, (_, name: string) => defaults.get(name) || `\${${name}}`)
  return template
    .at('objects')
    .items()
    .flatMap(({ node, source }) => [
      ...objectsWithin(new Field(source, withTexts(node as YamlNode, filled), 'an object')),
    ])
}

/** A name that stays a parameter still joins the objects that have it. These could be any role, rule or subject. */
export function unfilledIn({ object: { node }, kind = '' }: FoundObject): string[] {
  const within = (part: YamlNode): string[] =>
    part.kind === 'scalar'
      ? Array.from(part.value?.matchAll(PARAMETER) ?? [], ([, name = '']) => name)
      : childrenOf(part).flatMap(within)
  const entries = node?.kind === 'mapping' && /Role(Binding)?$/.test(kind) ? [...node.entries] : []
  return entries.flatMap(([key, part]) => (key === 'metadata' ? [] : within(part)))
}
