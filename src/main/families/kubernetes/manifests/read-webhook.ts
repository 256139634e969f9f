import type { Field } from './field'
import type { Written, WrittenAdmission } from './objects'

/** Whoever sees these as they are written sees credentials. */
const TELLING = /^(\*(\/\*)?|secrets|tokenreviews)$/
/** Whoever changes these as they are written runs code or grants roles. */
const DECIDING =
  /^(pods(\/(\*|ephemeralcontainers))?|deployments|(daemon|stateful|replica)sets|replicationcontrollers|(cron)?jobs|(cluster)?role(binding)?s)$/
const THEIR_GROUPS = ['*', '', 'apps', 'batch', 'rbac.authorization.k8s.io', 'authentication.k8s.io']

function textsAt(field: Field, key: string): string[] {
  return field
    .at(key)
    .items()
    .map((each) => each.text() ?? '')
}

export function readAdmission(object: Field, written: Written): WrittenAdmission {
  const mutates = written.kind.startsWith('Mutating')
  const matters = (rule: Field): boolean =>
    textsAt(rule, 'apiGroups').some((group) => THEIR_GROUPS.includes(group)) &&
    textsAt(rule, 'resources').some((resource) => TELLING.test(resource) || (mutates && DECIDING.test(resource)))
  const services = object
    .at('webhooks')
    .items()
    .filter((webhook) => webhook.at('rules').items().some(matters))
    .map((webhook) => webhook.at('clientConfig', 'service'))
    .filter(({ isGiven }) => isGiven)
    .map((service) => ({ namespace: service.at('namespace').text(), name: service.at('name').text() ?? '' }))
  const ref = object.at('spec', 'paramRef')
  const parameters = { namespace: ref.at('namespace').name(), name: ref.at('name').name() }
  return { ...written, services, ...(mutates && ref.isGiven && { parameters }) }
}
