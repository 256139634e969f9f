import text from '../../../../../../resources/kubernetes/controllers/eks.acm?raw'
import { InputError } from '../../../../../shared/api/input-error'
import { groupBy } from '../../../collections'
import { subjectId, userNameOf } from '../../cluster/identities'
import { CLUSTER } from '../../rbac/rules'
import type { Controller, Kinds } from '../controller'
import type { Description } from '../description'
import { embeddedYaml } from '../embedded'
import { matchingGlob, textsIn } from '../patterns'
import type { Site } from '../site'

const HOME = 'kube-system'
const AWS_AUTH = 'aws-auth'

interface Mapping {
  readonly role: string
  readonly user?: string
  readonly groups: readonly string[]
}

const ROLE_ACCOUNTS: Kinds<string> = {
  resources: ['serviceaccounts'],
  read: (object) => object.at('metadata', 'annotations', 'eks.amazonaws.com/role-arn').text() || undefined,
}

const NODES: Kinds<true> = {
  resources: ['nodes'],
  read: (object) =>
    object
      .at('metadata', 'labels')
      .keys()
      .some((key) => key.startsWith('eks.amazonaws.com/')) || undefined,
}

/** A session's identity has no path, and the authenticator ignores case. */
function withoutPath(arn: string): string {
  return arn.toLowerCase().replace(/:role\/.*\//, ':role/')
}

/** Nothing where they cannot be read. */
function mappingsIn(mapRoles: string): Mapping[] | undefined {
  try {
    const mappings = embeddedYaml(mapRoles)
      .items()
      .map((each) => ({
        role: withoutPath(each.at('rolearn').text() ?? ''),
        user: each.at('username').text(),
        groups: textsIn(each.at('groups')),
      }))
    return mappings.some(({ role }) => /[${]/.test(role)) ? undefined : mappings
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** Whoever assumes a role chooses the session's name, which can have no colon. */
function identitiesOf({ cluster }: Site, { user = '', groups }: Mapping): { users: string[]; groups: string[] } {
  const fitting = (template: string, names: readonly string[]): readonly string[] => {
    const colons = (name: string): number => name.split(':').length
    const glob = template.replace(/\{\{SessionName(Raw)?\}\}/g, '*')
    return glob === template
      ? [template]
      : matchingGlob(glob, names, []).filter((name) => colons(name) === colons(template))
  }
  const known = (ids: readonly string[]): string[] => ids.filter((id) => cluster.identities.find(id))
  const userNames = [...cluster.users.all, ...cluster.accounts.all].map(userNameOf)
  const groupNames = cluster.groups.all.map(({ name }) => name)
  return {
    users: known(fitting(user, userNames).map((name) => subjectId({ kind: 'User', name }, CLUSTER))),
    groups: known(groups.flatMap((group) => fitting(group, groupNames)).map((name) => `group:${name}`)),
  }
}

function isEks(site: Site): boolean {
  const { roles, bindings } = site.cluster.manifests
  return (
    !!site.configMap(HOME, AWS_AUTH) ||
    site.listed(ROLE_ACCOUNTS).length + site.listed(NODES).length > 0 ||
    [...roles, ...bindings].some(
      ({ name, labels }) => name.startsWith('eks:') || labels?.has('eks.amazonaws.com/component'),
    )
  )
}

function describe(site: Site, description: Description): void {
  if (!isEks(site)) return
  const data = site.configMap(HOME, AWS_AUTH)
  const mappings = data && mappingsIn(data.get('mapRoles') ?? '')
  const accounts = site
    .listed(ROLE_ACCOUNTS)
    .map(({ scope, name, spec }) => ({ id: `${scope}/${name}`, role: withoutPath(spec) }))
  description.assume(
    'The cluster is on EKS, and reads the ConfigMap aws-auth. Access entries, Pod Identity, a node’s instance role, and what IAM policies allow or trust, are not followed.',
  )
  if (data) description.add('controllerLists', 'configmaps', HOME, AWS_AUTH)
  const byRole = groupBy(mappings ?? [], ({ role }) => role)
  for (const { id, role } of accounts.filter((each) => site.cluster.accounts.find(each.id)))
    for (const mapping of byRole.get(role) ?? []) {
      const { users, groups } = identitiesOf(site, mapping)
      for (const identity of [...users, ...groups]) {
        description.add('eksMaps', id, identity)
        for (const group of groups) if (group !== identity) description.add('eksMapsTogether', id, identity, group)
      }
    }
  const isUnread = data ? !mappings : site.isLive
  description.miss(
    {
      id: 'eks:aws-auth',
      what: 'Some accounts have an IAM role, and the input does not show as whom kube-system/aws-auth logs that role in.',
      remedy:
        'Add the ConfigMap aws-auth to the input, with no placeholders in its roles or in the accounts’ annotations.',
    },
    { identities: accounts.filter(({ role }) => isUnread || (data && /[${]/.test(role))).map(({ id }) => id) },
  )
}

export const EKS: Controller = {
  title: 'EKS',
  steps: { name: 'eks.acm', text },
  kinds: [ROLE_ACCOUNTS, NODES],
  followed: [],
  harmless: {},
  sentences: {
    eksEditAwsAuth: ({ i, u }) =>
      `${i} writes the ConfigMap aws-auth, so that EKS logs an IAM identity of the attacker's in as ${u}`,
    eksAssumeRole: ({ a, u }) => `${a} assumes its IAM role, which aws-auth maps to ${u}`,
  },
  describe,
}
