import text from '../../../../../../resources/kubernetes/controllers/kyverno.acm?raw'
import { CLUSTER } from '../../rbac/rules'
import { because, type Controller, inGroup } from '../controller'
import { type Description, permissionsOn } from '../description'
import { type Installation, installationsOf, type Signs } from '../installations'
import { APPLYING, appliableIn, partOf, partsIn } from '../parts'
import { anObjectOf } from '../phrases'
import type { Site } from '../site'

const older = (...plurals: string[]): string[] => inGroup('kyverno.io', ...plurals)
const newer = (...plurals: string[]): string[] => inGroup('policies.kyverno.io', ...plurals)
const namespaced = (...plurals: string[]): string[] => newer(...plurals.map((plural) => `namespaced${plural}`))
const AT_ADMISSION = ['mutatingpolicies', 'validatingpolicies', 'imagevalidatingpolicies', 'generatingpolicies']
const IN_BACKGROUND = ['mutatingpolicies', 'generatingpolicies']
const MUTATIONS = [
  ...older('policies', 'clusterpolicies'),
  ...newer('mutatingpolicies'),
  ...namespaced('mutatingpolicies'),
]

/** One of Kyverno's controllers, with the policies that it acts on, and what those of a namespace can have it do there. */
interface Part {
  readonly signs: Signs
  readonly clusterWide: readonly string[]
  readonly namespaced: readonly string[]
  readonly verbs: readonly string[]
}

const ADMISSION: Part = {
  signs: {
    certain: /kyverno\/kyverno$|kyverno-admission-controller$/,
    likely: /(^|-)kyverno$|^kyverno-service-account$/,
    reports: 'clusterpolicies.kyverno.io/status',
  },
  clusterWide: [...older('clusterpolicies', 'globalcontextentries'), ...newer(...AT_ADMISSION)],
  namespaced: [...older('policies'), ...namespaced(...AT_ADMISSION)],
  // A call to the API server is a GET or a POST.
  verbs: ['get', 'list', 'create'],
}
const PARTS: readonly Part[] = [
  ADMISSION,
  {
    ...ADMISSION,
    signs: {
      certain: /kyverno[-/]reports-controller$/,
      likely: /(^|-)reports-controller$/,
      reports: 'ephemeralreports.reports.kyverno.io/status',
    },
    verbs: ['get', 'list'],
  },
  {
    signs: {
      certain: /kyverno[-/]background-controller$/,
      likely: /(^|-)background-controller$/,
      reports: 'updaterequests.kyverno.io/status',
    },
    clusterWide: [...older('clusterpolicies'), ...newer(...IN_BACKGROUND)],
    namespaced: [...older('policies'), ...namespaced(...IN_BACKGROUND)],
    verbs: ['get', 'list', ...APPLYING],
  },
  {
    signs: {
      certain: /kyverno[-/]cleanup-controller$/,
      likely: /(^|-)cleanup-controller$/,
      reports: 'cleanuppolicies.kyverno.io/status',
    },
    clusterWide: [...older('clustercleanuppolicies'), ...newer('deletingpolicies')],
    namespaced: [...older('cleanuppolicies'), ...namespaced('deletingpolicies')],
    verbs: ['get', 'list', 'delete'],
  },
]

/** From 1.16.4, 1.17.2 and 1.18 on, a call to a service carries a token that the API server does not take. */
function sendsOwnToken(version: readonly number[] = []): boolean {
  const [major, minor = 0, patch = 0] = version
  return major === 1 && (minor < 16 || (minor === 16 && patch < 4) || (minor === 17 && patch < 2))
}

function describePart(
  site: Site,
  description: Description,
  part: Part,
  { account, settings, isNamed }: Installation,
): void {
  const { cluster, namespaces } = site
  const sendsToken = sendsOwnToken(settings.version)
  const resources = [...part.clusterWide, ...part.namespaced]
  const roles = partsIn(cluster, account, new Set(namespaces), (held, scope) =>
    partOf(
      `the rights of ${account} that a policy can use${scope === CLUSTER ? '' : `, as bound in ${scope}`}`,
      held,
      appliableIn(cluster).namespaced,
      part.verbs,
    ),
  )
  description.accounts.add(account)
  if (isNamed) description.observers.add(account)
  description.serve(part.clusterWide, [CLUSTER])
  description.serve(part.namespaced, namespaces)
  description.roles.push(...new Set(roles.map(([role]) => role)))
  for (const resource of resources) {
    description.add('Resource', resource)
    description.add('KyvernoPolicy', resource)
    if (part === ADMISSION && MUTATIONS.includes(resource)) description.add('KyvernoMutation', resource)
    if (sendsToken) description.add('kyvernoSendsToken', resource, account)
  }
  for (const resource of part.clusterWide) description.add('kyvernoActsAs', resource, account)
  for (const resource of part.namespaced)
    for (const [role, scope] of roles) description.add('kyvernoAllows', resource, scope, role.id)
  if (part === ADMISSION || !description.isPresent)
    description.assume(
      `Kyverno runs as ${account}. ${
        sendsToken
          ? 'In its version, any policy can have its token sent out.'
          : `A policy of a namespace stays within it, as in current versions${settings.version ? '' : ', though the input shows no version'}.`
      }`,
    )
  if (site.isBound(account)) return
  description.miss(
    {
      id: 'kyverno:rights',
      what: 'The input has no bindings for Kyverno’s controllers, so it does not show what a policy can have them do.',
      remedy: 'Add Kyverno’s roles and bindings to the input.',
    },
    { permissions: [...permissionsOn(part.clusterWide, [CLUSTER]), ...permissionsOn(part.namespaced, namespaces)] },
  )
}

export const KYVERNO: Controller = {
  title: 'Kyverno',
  steps: { name: 'kyverno.acm', text },
  ownGroups: /(^|\.)kyverno\.io$|^(wgpolicyk8s|openreports)\.io$/,
  components: /kyverno/,
  kinds: [],
  followed: [...new Set(PARTS.flatMap((part) => [...part.clusterWide, ...part.namespaced]))],
  harmless: {
    ...because('It is a report.', [
      '*.wgpolicyk8s.io',
      '*.openreports.io',
      '*.reports.kyverno.io',
      ...older('admissionreports', 'clusteradmissionreports', 'backgroundscanreports', 'clusterbackgroundscanreports'),
    ]),
    ...because('It lifts what a policy refuses, and no answer relies on that.', [
      ...older('policyexceptions'),
      ...newer('policyexceptions'),
    ]),
    ...because('It has a policy that is there applied again.', older('updaterequests', 'generaterequests')),
  },
  wholeGroups: ['kyverno.io', 'policies.kyverno.io'],
  sentences: {
    kyvernoApplyAnywhere: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)} that has Kyverno make the attacker's requests as ${a}`,
    kyvernoApplyWithin: ({ i, k, s }) =>
      `${i} writes ${anObjectOf(k)} that has Kyverno make the attacker's requests within ${s}`,
    kyvernoSendToken: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)} that calls the attacker's server with the token of ${a}`,
    kyvernoMutatePod: ({ i, k, a }, { cluster }) =>
      `${i} writes ${anObjectOf(k)} that makes the next pod created in ${cluster.accounts.get(a).scope} run the attacker's code as ${a}`,
  },
  describe(site, description) {
    for (const part of PARTS)
      for (const each of installationsOf(site, part.signs)) describePart(site, description, part, each)
  },
}
