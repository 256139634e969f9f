import type { Manifests, Written, WrittenBinding, WrittenRole, WrittenSubject } from '../manifests/objects'
import { BINDINGS, CLUSTER_ROLES, CONTROLLERS, ROLES, VERB_SETS } from './default-table'
import { parseLine, type RuleLine, rulesOf } from './notation'
import type { Rule } from './rules'
import { hasBefore, hasSince, type Versions } from './versions'

type Rbac = Pick<Manifests, 'roles' | 'bindings'>

const AGGREGATE_TO = 'rbac.authorization.k8s.io/aggregate-to-'
/** Each of the three roles for people, and the next one, which takes it in. */
const AGGREGATED: readonly [name: string, into?: string][] = [['view', 'edit'], ['edit', 'admin'], ['admin']]

export const BUILT_IN_NAMESPACES: readonly string[] = ['kube-system', 'default', 'kube-public', 'kube-node-lease']

/** The lines whose marks fit these versions, without the marks. */
function inForce(lines: readonly string[], versions: Versions): string[] {
  return lines.flatMap((text) => {
    const [mark, minor, sign] = /^(\d+)([+-]) /.exec(text) ?? []
    if (!mark) return text
    const fits = sign === '+' ? hasSince : hasBefore
    return fits(versions, Number(minor)) ? inForce([text.slice(mark.length)], versions) : []
  })
}

function rulesFor(lines: readonly string[], versions: Versions): Rule[] {
  return inForce(lines, versions).flatMap((text) => {
    const line = parseLine(text) as RuleLine
    return rulesOf({ ...line, verbs: line.verbs.flatMap((verb) => VERB_SETS[verb] ?? verb) })
  })
}

/** From a name as `--from` takes it. */
export function subjectNamed(text: string): WrittenSubject | undefined {
  const [, kind, name] = /^(user|group):(.+)$/s.exec(text) ?? []
  if (name) return { kind: kind === 'user' ? 'User' : 'Group', name }
  const [, namespace, account] = /^([^/\s]+)\/([^/\s]+)$/.exec(text) ?? []
  return account ? { kind: 'ServiceAccount', namespace, name: account } : undefined
}

function builtIn(key: string, suffix: string): Written {
  const [name = '', namespace] = key.split('/').reverse()
  return { kind: `${namespace ? '' : 'Cluster'}Role${suffix}`, name, namespace, isBuiltIn: true }
}

function role(key: string, rules: Rule[], into?: string): WrittenRole {
  const labels = new Map([['kubernetes.io/bootstrapping', 'rbac-defaults']])
  if (into) labels.set(`${AGGREGATE_TO}${into}`, 'true')
  return { ...builtIn(key, ''), rules, labels }
}

function binding(key: string, subjects: readonly string[]): WrittenBinding {
  const written = builtIn(key, 'Binding')
  const roleKind = written.namespace ? 'Role' : 'ClusterRole'
  return {
    ...written,
    roleKind,
    roleName: written.name,
    subjects: subjects.map((each) => subjectNamed(each) as WrittenSubject),
  }
}

/** The roles and bindings that every cluster has, and that manifests leave out. */
export function defaultObjects(versions: Versions): Rbac {
  const controllers = Object.entries(CONTROLLERS)
    .map(([name, lines]) => ({ name, key: `system:controller:${name}`, rules: rulesFor(lines, versions) }))
    .filter(({ rules }) => rules.length > 0)
  return {
    roles: [
      ...Object.entries({ ...CLUSTER_ROLES, ...ROLES }).map(([key, lines]) =>
        role(key, rulesFor(lines, versions), /^system:aggregate-to-(.+)/.exec(key)?.[1]),
      ),
      ...AGGREGATED.map(
        ([name, into]): WrittenRole => ({
          ...role(name, [], into),
          selectors: [[{ key: `${AGGREGATE_TO}${name}`, operator: 'In', values: ['true'] }]],
        }),
      ),
      ...controllers.map(({ key, rules }) => role(key, rules)),
    ],
    bindings: [
      ...Object.entries(BINDINGS).map(([key, subjects]) => binding(key, inForce(subjects, versions))),
      ...controllers.map(({ key, name }) => binding(key, [`kube-system/${name}`])),
    ],
  }
}

export function hasClusterAdmin(objects: readonly Written[]): boolean {
  return objects.some(({ kind, name }) => kind.startsWith('Cluster') && name === 'cluster-admin')
}

/** Every server has this role and binding, and manifests that restate `cluster-admin` have no cause to repeat them. */
const SIGN_OF_LISTING = 'system:controller:clusterrole-aggregation-controller'

/** All of the defaults for manifests, and none for a listing, unless it shows that it has only a part of them. */
export function missingDefaults(input: Rbac, versions: Versions): Rbac {
  const all = defaultObjects(versions)
  if (!hasClusterAdmin(input.roles)) return all
  const keyOf = ({ kind, namespace = '', name }: Written): string => `${kind} ${namespace} ${name}`
  const present = new Set([...input.roles, ...input.bindings].map(keyOf))
  const roles = all.roles.filter((each) => !present.has(keyOf(each)))
  const absent = new Set(roles.map(keyOf))
  const isPartial =
    input.bindings.some(({ roleKind: kind, roleName: name }) => absent.has(keyOf({ kind, name }))) ||
    ['ClusterRole', 'ClusterRoleBinding'].some((kind) => !present.has(keyOf({ kind, name: SIGN_OF_LISTING })))
  return isPartial
    ? { roles, bindings: all.bindings.filter((each) => !present.has(keyOf(each))) }
    : { roles: [], bindings: [] }
}
