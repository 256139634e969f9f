import text from '../../../../../../resources/kubernetes/controllers/argo-workflows.acm?raw'
import { CLUSTER } from '../../rbac/rules'
import { because, type Controller, inGroup } from '../controller'
import { type Description, permissionsOn } from '../description'
import { type Installation, installationsOf, type Signs } from '../installations'
import { anObjectOf, runsPods } from '../phrases'
import { UNSEEN } from '../settings'
import type { Site } from '../site'

const GROUP = 'argoproj.io'
const WORKFLOWS = inGroup(GROUP, 'workflows', 'cronworkflows')
const [TEMPLATES, CLUSTER_TEMPLATES] = inGroup(GROUP, 'workflowtemplates', 'clusterworkflowtemplates') as [
  string,
  string,
]
const SIGNS: Signs = {
  certain: /argo.*[-/]workflow-controller$/,
  likely: /(^|-)workflow-controller$/,
  reports: `workflows.${GROUP}/finalizers`,
}

function isRestricted(site: Site, { namespace, settings }: Installation): boolean {
  const name = settings.value('configmap', 'ARGO_CONFIGMAP')
  const data = site.configMap(namespace, typeof name === 'string' ? name : 'workflow-controller-configmap')
  // The settings are keys of their own, or all within `config`.
  const written = [data?.get('workflowRestrictions'), data?.get('config')].join('\n')
  const allowed = settings.variable('WORKFLOW_USER_OVERRIDE_ALLOWLIST')
  return (
    /^[^#\n]*\btemplateReferencing["']?:\s*["']?(Strict|Secure)\b/m.test(written) && (!allowed || allowed === UNSEEN)
  )
}

function describe(site: Site, description: Description): void {
  for (const installation of installationsOf(site, SIGNS)) {
    const { account, namespace, settings } = installation
    const isNamespaced = settings.is('namespaced', true, 'ARGO_NAMESPACED')
    const managed = isNamespaced && (settings.value('managed-namespace', 'ARGO_MANAGED_NAMESPACE') ?? namespace)
    const watched = site.where(account, ['create'], 'pods', site.limitedTo(managed))
    const restricted = isRestricted(site, installation)
    description.accounts.add(account)
    description.serve([...WORKFLOWS, TEMPLATES], watched)
    if (site.may(account, 'list', CLUSTER_TEMPLATES, CLUSTER)) description.serve([CLUSTER_TEMPLATES], [CLUSTER])
    for (const each of restricted ? [] : watched) description.add('ArgoWorkflowsUnrestricted', each)
    description.assume(
      runsPods('Argo Workflows', installation, watched, site) +
        (restricted ? ' Each Workflow must keep to a template.' : ''),
    )
    if (!restricted) continue
    const stocked = new Set(site.objects.names.get(TEMPLATES)?.map(site.cluster.scopeOf))
    const isAnywhere = site.lists(CLUSTER_TEMPLATES) || (site.isLive && stocked.size === 0)
    description.miss(
      {
        id: 'argo-workflows:templates',
        what: 'A Workflow must keep to a template, but chooses its arguments. What a template does with them is not followed.',
        remedy: 'Describe what the templates let their users do with a step of your own.',
      },
      {
        permissions: permissionsOn(
          WORKFLOWS,
          watched.filter((each) => isAnywhere || stocked.has(each)),
        ),
      },
    )
  }
}

export const ARGO_WORKFLOWS: Controller = {
  title: 'Argo Workflows',
  steps: { name: 'argo-workflows.acm', text },
  components: /^argo-server$|argo-workflows/,
  kinds: [],
  followed: [...WORKFLOWS, TEMPLATES, CLUSTER_TEMPLATES],
  harmless: {
    ...because(
      'It passes results between the pods of its own namespace.',
      inGroup(GROUP, 'workflowtaskresults', 'workflowtasksets', 'workflowartifactgctasks'),
    ),
    [`workfloweventbindings.${GROUP}`]: 'It submits a template with the rights of whoever sends the event.',
  },
  wholeGroups: [GROUP],
  sentences: {
    argoWorkflowRun: ({ i, k, a }) => `${i} writes ${anObjectOf(k)} whose pod runs as ${a}`,
    argoWorkflowEditTemplate: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)}, so that the next Workflow that uses it runs the attacker's code as ${a}`,
  },
  describe,
}
