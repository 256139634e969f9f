// Finds where a controller runs: by its image or command, by the names around it, or by its rights alone.

import { groupBy, memoizeWeakly } from '../../collections'
import { identityOf } from '../cluster/identities'
import type { WrittenBinding } from '../manifests/objects'
import { splitResource } from '../rbac/rules'
import type { Program } from './objects'
import { type ContainerSettings, Settings } from './settings'
import type { Site } from './site'

export interface Signs {
  /** An image, without its tag, or a name that no other program has. */
  readonly certain: RegExp
  /** A name that counts where the input names the controller's API group too. */
  readonly likely: RegExp
  /** A subresource that only the controller has cause to write, in that group. */
  readonly reports: string
  /** A first argument that makes another program of the same image. */
  readonly otherCommand?: RegExp
}

export interface Installation {
  readonly account: string
  readonly namespace: string
  readonly settings: Settings
  /** False where only its rights show it, so that the account may be another program's too. */
  readonly isNamed: boolean
}

function namesOf({ name, image, words }: ContainerSettings): string[] {
  const repository = image.replace(/@.*/, '').replace(/:[^/]*$/, '')
  const commands = words.slice(0, 3).filter((word) => !word.startsWith('-'))
  return [name, repository, ...[repository, ...commands].map((path) => path.replace(/.*\//, ''))]
}

/** Sidecars come and go, and mostly after the program's own container. */
function mainOf({ containers }: Program): ContainerSettings[] {
  const main = containers.find(({ name }) => /^(manager|controller)$/.test(name)) ?? containers[0]
  return main ? [main] : []
}

function writesReports({ cluster }: Site, binding: WrittenBinding, reports: string): boolean {
  const [group, resource] = splitResource(reports)
  return cluster.manifests.roles.some(
    (role) =>
      role.name === binding.roleName &&
      role.kind === binding.roleKind &&
      (role.kind === 'ClusterRole' || cluster.scopeOf(role) === cluster.scopeOf(binding)) &&
      // What editors are given by aggregation says nothing of a controller.
      !role.selectors &&
      role.rules.some(
        ({ groups, resources, verbs }) =>
          groups.includes(group) &&
          resources.includes(resource) &&
          verbs.some((verb) => /^(update|patch|\*)$/.test(verb)),
      ),
  )
}

/** A large cluster has many accounts and few distinct names, and each controller looks through them. */
const candidatesIn = memoizeWeakly((site: Site) => {
  const { cluster, objects } = site
  const programs = groupBy(objects.programs.values(), (each) => `${cluster.scopeOf(each)}/${each.account}`)
  const declared = cluster.manifests.accounts.map((each) => `${cluster.scopeOf(each)}/${each.name}`)
  const accounts = [...new Set([...programs.keys(), ...site.bindingsBySubject().keys(), ...declared])].filter((id) =>
    cluster.accounts.find(id),
  )
  const accountsByName = new Map<string, string[]>()
  for (const account of accounts) {
    const around = (programs.get(account) ?? []).flatMap(({ name, labels, containers }) => [
      name,
      ...labels,
      ...containers.flatMap(namesOf),
    ])
    for (const name of new Set([cluster.accounts.get(account).name, ...around]))
      if (!accountsByName.get(name)?.push(account)) accountsByName.set(name, [account])
  }
  return { programs, accounts, accountsByName }
})

export function installationsOf(site: Site, { certain, likely, reports, otherCommand }: Signs): Installation[] {
  const { cluster } = site
  const isGroupNamed = site.groupsNamed().includes(splitResource(reports)[0])
  const fits = (name: string): boolean => certain.test(name) || (isGroupNamed && likely.test(name))
  const isOther = ({ words }: ContainerSettings): boolean => words.slice(0, 2).some((word) => otherCommand?.test(word))
  const { programs, accounts, accountsByName } = candidatesIn(site)
  const fitting = new Set([...accountsByName.keys()].filter(fits).flatMap((name) => accountsByName.get(name) ?? []))

  /** An old ReplicaSet has the arguments that its Deployment once had. */
  const programsOf = (account: string, test: (program: Program) => boolean = () => true): Program[] => {
    const all = (programs.get(account) ?? []).filter(test)
    return all.some(({ isOwned }) => !isOwned) ? all.filter(({ isOwned }) => !isOwned) : all
  }
  const runsIt = (container: ContainerSettings): boolean => namesOf(container).some(fits)
  const installed = (account: string, containers: readonly ContainerSettings[], isNamed = true): Installation[] => {
    const namespace = identityOf(account).scope
    return (containers.length > 0 ? containers.filter((each) => !isOther(each)) : [undefined]).map((container) => ({
      account,
      namespace,
      isNamed,
      settings: new Settings(container, namespace, (name) => site.configMap(namespace, name)),
    }))
  }

  const named = [...fitting].flatMap((account) => {
    const running = programsOf(account, ({ containers }) => containers.some(runsIt))
    if (running.length > 0)
      return installed(
        account,
        running.flatMap(({ containers }) => containers.filter(runsIt)),
      )
    const labelled = programsOf(account, ({ name, labels }) => [name, ...labels].some(fits))
    if (labelled.length > 0) return installed(account, labelled.flatMap(mainOf))
    return fits(identityOf(account).name) ? installed(account, programsOf(account).flatMap(mainOf)) : []
  })
  if (named.length > 0 || !isGroupNamed) return named
  const reporting = new Set(
    cluster.manifests.roles.flatMap(({ name, rules }) =>
      rules.some(({ resources }) => resources.includes(splitResource(reports)[1])) ? name : [],
    ),
  )
  if (reporting.size === 0) return []
  const isReporter = (binding: WrittenBinding): boolean =>
    reporting.has(binding.roleName) && writesReports(site, binding, reports)
  return accounts
    .filter((account) => site.bindingsBySubject().get(account)?.some(isReporter))
    .flatMap((account) => installed(account, programsOf(account).flatMap(mainOf), false))
}
