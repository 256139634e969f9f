// Which domains are exposed, and which are meant to have power.

import type { Actor } from '../../actors'
import { nameOf, type PolicyDb } from '../binary/policy-db'
import type { Scenario } from '../questions/scenario'
import { usualContexts } from '../rules/contexts'
import { Grants } from '../rules/grants'
import type { RuleIndex } from '../rules/rule-index'

// Each matches the names of types and attributes in the reference policy, Android's, DSSP and Talos.
export const UNCONFINED =
  /^(unconfined_domain_type|unconfineddomain|unconfined\.subj_typeattr|unconfined(_service|_container)?_t)$/
export const SYSTEM = /^((kernel|init|initrc|initramfs)_t|kernel|init|vendor_init|recovery|su|sys\.subj)$/
export const ADMINISTRATORS = /^(sysadm|secadm)_t$/
export const LOGIN_USER = 'login user'
const EXPOSED: readonly (readonly [string, RegExp])[] = [
  [LOGIN_USER, /^(unpriv_userdomain|(user|staff|guest|xguest)_t|shell)$/],
  ['app', /^(appdomain|(untrusted|isolated|ephemeral)_app)$/],
  ['container', /^(container_domain|svirt_sandbox_domain|svirt_lxc_domain|(container|svirt|pod)_t)$/],
]
/** The accounts that anyone is given, which make the most telling sources. */
const PLAINEST = /^(user_t|untrusted_app|container_t|pod_t)$/

/** The types and attributes whose names match, as they are named. */
export function namesMatching({ db }: RuleIndex, pattern: RegExp): string[] {
  return db.types.all.filter(({ name }) => pattern.test(name)).map(({ name }) => name)
}

export function typesMatching(index: RuleIndex, pattern: RegExp): Set<number> {
  return new Set(
    index.db.types.all.filter(({ name }) => pattern.test(name)).flatMap(({ value }) => index.members(value)),
  )
}

/** A policy too small to label the security server gives its one initial SID to any type, which says nothing of it. */
export function kernelType({ initialContexts: { kernel, security } }: PolicyDb): number | undefined {
  return security && kernel?.type
}

/** The domains that some role may run, the most exposed first. */
export function domainsOf({ index, present, booleans }: Scenario): Actor[] {
  const { db } = index
  const privileged = new Set(
    [UNCONFINED, SYSTEM, ADMINISTRATORS].flatMap((pattern) => [...typesMatching(index, pattern)]),
  )
  const groups = EXPOSED.map(([exposure, pattern]) => ({ exposure, types: typesMatching(index, pattern) }))
  const [tcpBind, udpBind, accept] = [
    new Grants(index, booleans, 'tcp_socket', 'name_bind'),
    new Grants(index, booleans, 'udp_socket', 'name_bind'),
    new Grants(index, booleans, 'tcp_socket', 'accept'),
  ]
  // Clients are given `accept` along with the other socket permissions, so it tells only where no port is labelled.
  const serving = tcpBind.isDeclared ? [tcpBind, udpBind] : [udpBind, accept]
  const exposureOf = (type: number): string | undefined =>
    groups.find(({ types }) => types.has(type))?.exposure ??
    (serving.some((grants) => grants.targets(type).size > 0) ? 'network service' : undefined)
  const order = [...groups.map(({ exposure }) => exposure), 'network service', undefined]
  const rank = ({ name, exposure }: Actor): number => order.indexOf(exposure) * 2 + (PLAINEST.test(name) ? 0 : 1)
  // Some policies let their one role run every type, files included. A type that may do nothing is no domain.
  const acting = index.setOf()
  const keys = new Set<number>()
  for (let rule = 0; rule < db.rules.count; rule++) keys.add(db.rules.source[rule] as number)
  for (const key of [...keys, ...db.permissive]) index.addMembers(acting, key)
  return present
    .shared(acting)
    .filter((type) => usualContexts(db, type).length > 0)
    .map((type): Actor => {
      const isPrivileged = privileged.has(type) || type === kernelType(db)
      return {
        name: nameOf(db.types, type),
        ...(isPrivileged
          ? { isPrivileged }
          : { exposure: exposureOf(type), isUntrusted: groups.some(({ types }) => types.has(type)) }),
      }
    })
    .map((actor) => ({ ...actor, precedence: rank(actor) }))
    .sort((a, b) => a.precedence - b.precedence || (a.name < b.name ? -1 : 1))
}
