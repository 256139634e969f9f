// Roles and bindings as they take effect, with a question's cuts and additions made.

import { InputError } from '../../../../shared/api/input-error'
import { didYouMean } from '../../../../shared/language/suggest'
import { groupBy } from '../../collections'
import type { Written, WrittenBinding, WrittenRole } from '../manifests/objects'
import { isDefaultRule, isDefaultSubject } from '../rbac/additions'
import { printRule, rulesOf } from '../rbac/notation'
import { CLUSTER, type Rule } from '../rbac/rules'
import { hasSince, type Versions } from '../rbac/versions'
import { flowingInto } from './aggregation'
import { leftOfRule, leftOfSubject, takesFrom } from './cuts'
import { type Edit, ofKind, type RuleEdit, type SubjectEdit } from './edits'
import { subjectId } from './identities'
import { type Binding, bindingsIn, type Clause, idOf, Role, roleId, type Subject } from './things'

export interface Settings {
  /** For objects that name none. */
  readonly namespace: string
  readonly versions: Versions
  /** The ids of identities that exist, whether or not the manifests name them. */
  readonly subjects: readonly string[]
  readonly added: readonly Edit[]
  readonly cut: readonly Edit[]
}

export class Access {
  /** Also those that do not exist. */
  readonly roles = new Map<string, Role>()
  readonly bindings: Binding[] = []
  /** The rules that are written in each role that exists, by its id. */
  readonly written = new Map<string, Clause[]>()
  private readonly added: ReadonlyMap<string, Edit[]>
  private readonly cut: ReadonlyMap<string, Edit[]>
  private readonly made = new Set<Edit>()
  private readonly narrowed: { binding: Binding; subject: Subject; scope: string }[] = []

  constructor(
    roles: readonly WrittenRole[],
    bindings: readonly WrittenBinding[],
    private readonly settings: Settings,
  ) {
    this.added = groupBy(settings.added, ({ owner }) => owner)
    this.cut = groupBy(settings.cut, ({ owner }) => owner)
    this.addRoles(roles)
    for (const binding of bindings) this.addBinding(binding)
    this.addNarrowedBindings()
    const idle = [...settings.added, ...settings.cut]
      .filter((edit) => edit.kind === 'rule' || edit.kind === 'subject')
      .find((edit) => !this.made.has(edit))
    if (idle) throw this.refusal(idle)
  }

  role(scope: string, name: string): Role {
    const id = roleId(scope, name)
    if (!this.roles.has(id)) this.roles.set(id, new Role(scope, name))
    return this.roles.get(id) as Role
  }

  private scopeOf({ kind, namespace }: Written): string {
    return kind.startsWith('Cluster') ? CLUSTER : (namespace ?? this.settings.namespace)
  }

  private addRoles(roles: readonly WrittenRole[]): void {
    const clusterRoles = roles.filter(({ kind }) => kind === 'ClusterRole')
    const flows = new Map(
      clusterRoles.filter(({ selectors }) => selectors).map((each) => [each, flowingInto(each, clusterRoles)]),
    )
    const own = new Map(roles.map((each) => [each, this.clausesOf(each, flows.get(each))]))
    for (const [each, clauses] of own) {
      const role = this.role(this.scopeOf(each), each.name)
      role.clauses = [...role.clauses, ...(flows.get(each)?.flatMap((source) => own.get(source) ?? []) ?? clauses)]
      role.isAggregating ||= flows.has(each)
      role.span ??= each.span
      this.written.set(role.id, [...(this.written.get(role.id) ?? []), ...clauses])
    }
  }

  /** The controller overwrites the rules of a role that aggregates. In a listing, they may be from roles that it left out. */
  private ownRules({ rules, isLive }: WrittenRole, sources?: readonly WrittenRole[]): readonly Rule[] {
    if (!sources) return rules
    // From 1.21 it applies them, and to apply none leaves the written ones in place.
    const isFed = sources.some((source) => !source.selectors && source.rules.length > 0)
    if (!isFed && hasSince(this.settings.versions, 21)) return rules
    const known = new Set(sources.flatMap((source) => (source.selectors ? [] : source.rules.map(printRule))))
    return isLive ? rules.filter((rule) => !known.has(printRule(rule))) : []
  }

  private clausesOf(role: WrittenRole, sources?: readonly WrittenRole[]): Clause[] {
    const owner = roleId(this.scopeOf(role), role.name)
    const whole: Clause[] = this.ownRules(role, sources).map((rule) => ({
      ...rule,
      owner,
      isBuiltIn: isDefaultRule(role, rule),
    }))
    for (const edit of ofKind('rule', this.added.get(owner) ?? [])) {
      whole.push(...rulesOf(edit.line).map((rule) => ({ ...rule, owner })))
      this.made.add(edit)
    }
    const cuts = ofKind('rule', this.cut.get(owner) ?? [])
    for (const cut of cuts) if (whole.some((rule) => takesFrom(rule, cut))) this.made.add(cut)
    return whole.flatMap((clause) => leftOfRule(clause, cuts).map((left) => ({ ...clause, ...left })))
  }

  private addBinding(binding: WrittenBinding): void {
    const { kind, name, span, isBuiltIn, isLive } = binding
    const scope = this.scopeOf(binding)
    const id = idOf(kind, scope, name)
    // A server refuses an account without a namespace in a ClusterRoleBinding, so a tool must be meant to fill it in.
    const home = scope === CLUSTER ? this.settings.namespace : scope
    const whole: Subject[] = binding.subjects.map((each) => ({
      id: subjectId(each, home),
      span: each.span,
      isBuiltIn: isDefaultSubject(binding, each),
    }))
    for (const edit of ofKind('subject', this.added.get(id) ?? [])) {
      whole.push({ id: edit.subject })
      this.made.add(edit)
    }
    const cuts = ofKind('subject', this.cut.get(id) ?? [])
    for (const cut of cuts) if (whole.some((each) => each.id === cut.subject)) this.made.add(cut)
    const left: Binding = {
      ...{ id, name, scope, span, isBuiltIn, isLive },
      resource: bindingsIn(scope),
      role: this.role(binding.roleKind === 'Role' ? scope : CLUSTER, binding.roleName),
      subjects: whole.filter((each) => !leftOfSubject(each.id, cuts)),
    }
    this.bindings.push(left)
    for (const subject of whole)
      for (const kept of leftOfSubject(subject.id, cuts) ?? [])
        this.narrowed.push({ binding: left, subject, scope: kept })
  }

  /** One for each ClusterRoleBinding and namespace, under the same name where that is free. */
  private addNarrowedBindings(): void {
    const groups = groupBy(this.narrowed, ({ binding, scope }) => `${scope} ${binding.role.id} ${binding.id}`)
    for (const group of groups.values()) {
      const { binding, scope } = group[0] as (typeof group)[number]
      let { name } = binding
      for (let number = 2; this.bindings.some((each) => each.scope === scope && each.name === name); number++)
        name = `${binding.name}-${number}`
      this.bindings.push({
        ...{ id: idOf('RoleBinding', scope, name), resource: bindingsIn(scope), name, scope, origin: binding.id },
        ...{ role: binding.role, span: binding.span, isLive: binding.isLive },
        subjects: [...new Map(group.map(({ subject }) => [subject.id, subject])).values()],
      })
    }
  }

  private refusal({ text, owner, kind }: RuleEdit | SubjectEdit): InputError {
    const isSubject = kind === 'subject'
    const owners = isSubject ? this.bindings.flatMap(({ id, origin }) => (origin ? [] : id)) : [...this.written.keys()]
    if (owners.includes(owner))
      return new InputError(
        `"${text}" takes nothing out: ${owner} ${isSubject ? 'has no such subject' : 'has no rule that spells this out'}.`,
      )
    const hint = didYouMean(owner, owners)
    return new InputError(`"${text}" does not fit: there is no ${owner}${hint ? `; ${hint}` : '.'}`)
  }
}
