import { memoizeWeakly } from '../../collections'
import type { Role } from '../cluster/things'
import { ADMISSION_RESOURCES, POD_RESOURCES } from '../manifests/objects'
import { splitResource } from '../rbac/rules'

/** What steps read, and then what they write or otherwise act on. */
const READ = /^(\*.*|secrets|certificatesigningrequests|nodes\/proxy|pods\/(exec|attach))$/
const ACTED_ON = new Set([
  ...Object.values({ ...POD_RESOURCES, ...ADMISSION_RESOURCES }).map((resource) => splitResource(resource)[1]),
  ...['users', 'groups', 'serviceaccounts', 'serviceaccounts/token', 'pods/ephemeralcontainers'],
  ...['roles', 'clusterroles', 'rolebindings', 'clusterrolebindings', 'persistentvolumes', 'persistentvolumeclaims'],
  ...['signers', 'certificatesigningrequests/approval', 'certificatesigningrequests/nodeclient'],
  ...['namespaces', 'namespaces/status', 'namespaces/finalize'],
])

/** False only for a role that allows nothing which any step asks for. */
export const isPotent = memoizeWeakly(({ clauses }: Role): boolean =>
  clauses.some(({ verbs, resources }) => {
    const acts = verbs.some((verb) => !['get', 'list', 'watch'].includes(verb))
    return resources.some((resource) => READ.test(resource) || (acts && ACTED_ON.has(resource)))
  }),
)
