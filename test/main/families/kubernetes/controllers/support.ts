import { controllerGaps } from '../../../../../src/main/families/kubernetes/controllers/answers'
import { ask, binding, clusterOf, object, open, yamlOf } from '../support'

export const ADMIN = { reach: 'cluster-admin' }
export const DEV = 'user:dev'

export const deployment = (key, serviceAccountName, image, args = [], more = {}) =>
  object('apps/v1', 'Deployment', key, {
    spec: { template: { spec: { serviceAccountName, containers: [{ name: 'main', image, args, ...more }] } } },
  })
export const admin = (who) => binding(`admin-${who.replace(/\W/g, '-')}`, 'cluster-admin', [who])
export const configMap = (key, data) => object('v1', 'ConfigMap', key, { data })
export const namespace = (name, labels = {}) =>
  object('v1', 'Namespace', name, {
    metadata: { labels: { 'pod-security.kubernetes.io/enforce': 'baseline', ...labels } },
  })
/** As a server would list it. */
export const LIVE = binding('listed', 'view', ['user:viewer'], { metadata: { uid: '1' } })

/** The commands of a shortest route, or else the verdict. What a repository outside the input holds is taken to be harmless. */
export function outcome(objects, question = ADMIN) {
  const policy = open(...objects)
  const assume = policy.info().gaps?.map(({ id }) => id)
  const { verdict, witness } = ask(policy, { from: DEV, assume, ...question })
  return witness ? witness.map(({ command }) => command).join(' ') : verdict
}

export const clusterWith = (...objects) => clusterOf(yamlOf(objects))

/** The ids of the controllers' gaps that a permission on the resource would open there. */
export const gapsOn = (objects, resource, scope) =>
  controllerGaps(clusterWith(...objects))
    .filter(({ permissions }) => permissions.some((each) => each.resource === resource && each.scope === scope))
    .map(({ gap }) => gap.id)
