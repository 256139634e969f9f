import text from '../../../../../../resources/kubernetes/controllers/tekton.acm?raw'
import { CLUSTER } from '../../rbac/rules'
import { because, type Controller, inGroup } from '../controller'
import type { Description } from '../description'
import { installationsOf, type Signs } from '../installations'
import { anObjectOf, runsPods } from '../phrases'
import type { Site } from '../site'

const PIPELINES = inGroup(
  'tekton.dev',
  'taskruns',
  'pipelineruns',
  'taskruns/status',
  'pipelineruns/status',
  'tasks',
  'pipelines',
  'stepactions',
)
const CLUSTER_TASKS = 'clustertasks.tekton.dev'
const TRIGGERS = inGroup('triggers.tekton.dev', 'eventlisteners', 'triggers', 'triggertemplates')
const SIGNS: Signs = {
  certain: /tektoncd\/pipeline\/(cmd\/)?controller(-[0-9a-f]+)?$|tekton-pipelines?-controller$/,
  likely: /tekton(-pipelines?)?-controller$/,
  reports: 'taskruns.tekton.dev/status',
}
const TRIGGER_SIGNS: Signs = {
  certain: /tektoncd\/triggers\/(cmd\/)?controller(-[0-9a-f]+)?$|tekton-triggers-controller$/,
  likely: /triggers-controller$/,
  reports: 'eventlisteners.triggers.tekton.dev/status',
}

function describe(site: Site, description: Description): void {
  for (const installation of installationsOf(site, SIGNS)) {
    const { account, settings } = installation
    const watched = site.where(account, ['create'], 'pods', site.limitedTo(settings.value('namespace')))
    description.accounts.add(account)
    description.serve(PIPELINES, watched)
    description.serve([CLUSTER_TASKS], [CLUSTER])
    description.assume(runsPods('Tekton', installation, watched, site))
  }
  for (const installation of installationsOf(site, TRIGGER_SIGNS)) {
    const watched = site.where(installation.account, ['create'], 'deployments.apps')
    description.accounts.add(installation.account)
    description.serve(TRIGGERS, watched)
    description.assume(runsPods('Tekton Triggers', installation, watched, site))
  }
}

export const TEKTON: Controller = {
  title: 'Tekton',
  steps: { name: 'tekton.acm', text },
  components: /^tekton-/,
  kinds: [],
  followed: [...PIPELINES, CLUSTER_TASKS, ...TRIGGERS],
  harmless: {
    ...because(
      'Tekton only waits for it. The controller of a custom task is one of its own.',
      inGroup('tekton.dev', 'runs', 'customruns'),
    ),
    'verificationpolicies.tekton.dev': 'It can only have a definition refused.',
    ...because(
      'It picks values out of an event, for a template of its own namespace.',
      inGroup('triggers.tekton.dev', 'triggerbindings', 'interceptors'),
    ),
  },
  wholeGroups: ['tekton.dev'],
  sentences: {
    tektonRun: ({ i, k, a }) => `${i} writes ${anObjectOf(k)} whose pod runs as ${a}`,
    tektonEditDefinition: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)}, so that the next run that uses it runs the attacker's code as ${a}`,
  },
  describe,
}
