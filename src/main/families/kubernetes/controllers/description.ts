import type { Gap } from '../../../../shared/api/gaps'
import type { Row } from '../../../../shared/model/facts'
import type { Role } from '../cluster/things'
import { NO_NAME, type Permission } from '../rbac/rules'

/** At worst, whoever has one of the permissions, is one of the identities or holds one of the roles is cluster-admin. */
export interface ControllerGap {
  readonly gap: Gap
  readonly permissions: readonly (Permission & { readonly scope: string })[]
  readonly identities: readonly string[]
  readonly roles: readonly string[]
}

export const CHANGING = ['update', 'patch']
export const WRITING = ['create', ...CHANGING]

export function permissionsOn(
  resources: readonly string[],
  scopes: readonly string[],
  verbs: readonly string[] = WRITING,
): ControllerGap['permissions'] {
  return resources.flatMap((resource) =>
    scopes.flatMap((scope) => verbs.map((verb) => ({ verb, resource, scope, name: NO_NAME }))),
  )
}

/** What one controller does in one cluster. */
export class Description {
  /** The accounts that it runs as. */
  readonly accounts = new Set<string>()
  /** Those of them that watch every resource, to apply or to judge it, and take orders only from their own. */
  readonly observers = new Set<string>()
  /** By component. */
  readonly facts = new Map<string, Row[]>()
  readonly roles: Role[] = []
  /** The first says that the controller is there. */
  readonly assumptions = new Set<string>()
  readonly gaps = new Map<string, ControllerGap>()

  get isPresent(): boolean {
    return this.assumptions.size > 0
  }

  add(component: string, ...row: string[]): void {
    if (!this.facts.get(component)?.push(row)) this.facts.set(component, [row])
  }

  /** It acts on the objects of these resources in these scopes. */
  serve(resources: readonly string[], scopes: readonly string[]): void {
    for (const resource of resources) for (const scope of scopes) this.add('controllerServes', resource, scope)
  }

  assume(sentence: string): void {
    this.assumptions.add(sentence)
  }

  miss(gap: Gap, { permissions = [], identities = [], roles = [] }: Partial<Omit<ControllerGap, 'gap'>>): void {
    const known = this.gaps.get(gap.id)
    if (permissions.length + identities.length + roles.length === 0) return
    this.gaps.set(gap.id, {
      gap,
      permissions: [...(known?.permissions ?? []), ...permissions],
      identities: [...(known?.identities ?? []), ...identities],
      roles: [...(known?.roles ?? []), ...roles],
    })
  }
}
