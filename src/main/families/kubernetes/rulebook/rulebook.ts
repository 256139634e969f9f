// A cluster as its author sees it: the rules of roles and the subjects of bindings, which can be cut and compared.

import { alternativesIn } from '../../../../shared/api/alternatives'
import type { Gains } from '../../../../shared/api/comparison'
import type { Question } from '../../../../shared/api/question'
import { type Cut, type LostPermissions, type Switch, withCuts } from '../../../../shared/api/repair'
import { NAMESPACE_NAME } from '../../../../shared/families/kubernetes/names'
import type { Span } from '../../../../shared/language/span'
import { distinct } from '../../collections'
import { ChangeList, type Differences, type Evidence, type Finding, type Remedy, type Rulebook } from '../../rulebook'
import type { Cluster } from '../cluster/cluster'
import { type Edit, findEdit, ruleText, subjectText } from '../cluster/edits'
import { placeOf } from '../manifests/read'
import { findIdentity, isSubject, startsOf } from '../questions/names'
import type { Scenarios } from '../questions/scenario'
import { traceOf } from '../questions/trace'
import { lineOf } from '../rbac/notation'
import { gainsIn } from './gains'
import { lossesBetween } from './losses'
import { remedyOf, spansOf } from './remedy'
import { switchesOf } from './switches'

/** All that bears on an answer, one line for each. */
function statementsOf({
  access,
  pods,
  tokens,
  bootstrapTokens,
  guarded,
  nodes,
  manifests,
  scopeOf,
}: Cluster): Map<string, Span | undefined> {
  const selected = new Set(manifests.roles.flatMap(({ selectors = [] }) => selectors.flat().map(({ key }) => key)))
  const labelled = (labels: ReadonlyMap<string, string>): string[] =>
    [...labels]
      .filter(([key]) => selected.has(key) || key.includes('aggregate-to'))
      .map(([key, value]) => `${key}=${value}`)
  const line = (text: string, span?: Span): [string, Span | undefined] => [text, span]
  const clusterRoles = manifests.roles.filter(({ kind }) => kind === 'ClusterRole')
  return new Map([
    ...[...access.written].flatMap(([owner, rules]) =>
      rules.map((rule) => line(ruleText(owner, lineOf(rule)), rule.span)),
    ),
    ...access.bindings.flatMap(({ id, role, subjects, span }) => [
      line(`${id}: role ${role.id}`, span),
      ...subjects.map((each) => line(subjectText(id, each.id), each.span)),
    ]),
    ...clusterRoles.flatMap(({ name, labels, span }) =>
      labelled(labels).map((label) => line(`ClusterRole ${name}: label ${label}`, span)),
    ),
    ...clusterRoles.flatMap(({ name, selectors = [], span }) =>
      selectors.map((selector) =>
        line(
          `ClusterRole ${name}: aggregates ${selector.map(({ key, operator, values }) => `${key} ${operator} (${values})`).join(' and ') || 'all'}`,
          span,
        ),
      ),
    ),
    ...manifests.accounts.map((account) => line(`ServiceAccount ${scopeOf(account)}/${account.name}`, account.span)),
    ...pods.all.map(({ id, account, tokens: mounted, opening, isDormant, span }) =>
      line(
        `${id}: runs as ${account}${mounted.includes(account) ? '' : ' with no token'}${opening ? `, and ${opening}` : ''}${isDormant ? ', but has no pod' : ''}`,
        span,
      ),
    ),
    ...tokens.all.map(({ id, account }) => line(`${id}: token of ${account}`)),
    ...bootstrapTokens.all.map(({ id, groups = [] }) =>
      line(`${id}: bootstrap token${groups.length > 0 ? ` of ${groups}` : ''}`),
    ),
    ...[...guarded].map(([name, level]) => line(`Namespace ${name}: Pod Security ${level}`)),
    ...nodes.all.map(({ id, isControlPlane }) => line(`${id}${isControlPlane ? ' of the control plane' : ''}`)),
  ])
}

export class KubernetesRulebook implements Rulebook {
  constructor(private readonly scenarios: Scenarios) {}

  switches(finding: Finding): Switch[] {
    const traced = traceOf(this.scenarios, finding)
    const commands = finding.witness?.map(({ command }) => command) ?? []
    // A rule that earlier cuts have split is named by what is left of it, which the whole rule spells out too.
    return traced ? switchesOf(this.scenarios.cluster(finding.question), traced, commands) : []
  }

  has(rule: string): boolean {
    return this.spans(rule).length > 0
  }

  locate({ name }: Cut): Span | undefined {
    return this.spans(name).find((span) => span !== undefined)
  }

  remedy(cuts: readonly Cut[]): Remedy {
    const edits = cuts.flatMap(({ name }) => findEdit(name) ?? [])
    if (edits.length < cuts.length)
      return { notes: ['A step or an identity that is left out cannot be written into a manifest.'] }
    const cluster = this.clusterFor(edits)
    const { namespace } = cluster.settings
    return remedyOf(cluster, edits, () =>
      this.scenarios.cluster({ namespace, cutRules: edits.map(({ text }) => text) }),
    )
  }

  lostPermissions(question: Question, cuts: readonly Cut[]): LostPermissions {
    return lossesBetween(this.scenarios.cluster(question), this.scenarios.cluster(withCuts(question, cuts)))
  }

  /** Such an identity still has what its groups have, so it is asked about all the same. */
  afterFix(question: Question): Question {
    const { from, reach, only = [], trust = [], exclude = [], subjects = [] } = question
    const cluster = this.scenarios.cluster(question)
    const gone = [
      ...[from, reach].flatMap((text) => (text ? alternativesIn(text) : [])),
      ...only,
      ...trust,
      ...exclude,
    ].filter((name) => isSubject(name) && !findIdentity(cluster, name))
    return gone.length > 0 ? { ...question, subjects: distinct([...subjects, ...gone]) } : question
  }

  changesSince(older: this, before: Evidence, after: Evidence, limit: number): Differences {
    const { namespace, kubeVersion }: Question = after.findings[0]?.question ?? before.findings[0]?.question ?? {}
    const [was, is] = [older, this].map(({ scenarios }) =>
      statementsOf(scenarios.cluster({ namespace, kubeVersion })),
    ) as [Map<string, Span | undefined>, Map<string, Span | undefined>]
    const changes = new ChangeList(limit)
    for (const [op, some, others, relied] of [
      ['added', is, was, this.reliedOn(after)],
      ['removed', was, is, older.reliedOn(before)],
    ] as const) {
      for (const [text, span] of some) {
        if (!others.has(text)) changes.note(op, relied.has(text), () => ({ text, place: span && placeOf(span) }))
      }
    }
    return changes.result()
  }

  gainsSince(older: this, question: Question, actors?: readonly string[]): Gains & { doubts: string[] } {
    const scenario = this.scenarios.of(question)
    const starts = question.from === undefined ? [] : startsOf(scenario, question.from).map(({ id }) => id)
    return {
      ...gainsIn(older.scenarios.cluster(question), scenario.cluster, actors && [...starts, ...actors]),
      doubts: [],
    }
  }

  private reliedOn({ findings }: Evidence): Set<string> {
    const uses = findings
      .flatMap((finding) => traceOf(this.scenarios, finding) ?? [])
      .flatMap(({ steps, end }) => [...steps, end].flatMap((each) => each.uses))
    return new Set(
      uses.flatMap(({ clause, held: { binding, subject } }) => [
        ruleText(clause.owner, lineOf(clause)),
        ...(binding ? [subjectText(binding.id, subject), `${binding.id}: role ${binding.role.id}`] : []),
      ]),
    )
  }

  private spans(rule: string): (Span | undefined)[] {
    const edit = findEdit(rule)
    return edit ? spansOf(this.clusterFor([edit]), edit) : []
  }

  /** A cut does not say which namespace the manifests were read into, but its names show it. */
  private clusterFor(edits: readonly Edit[]): Cluster {
    const plain = this.scenarios.cluster()
    const fits = (cluster: Cluster): boolean => edits.every((edit) => spansOf(cluster, edit).length > 0)
    if (fits(plain)) return plain
    const namespaces = new Set(
      edits.flatMap((edit) =>
        edit.kind === 'label'
          ? edit.owner
          : (`${edit.owner} ${edit.kind === 'subject' ? edit.subject : ''}`.match(/(?<= )[^ ]+?(?=\/)/g) ?? []),
      ),
    )
    return (
      [...namespaces]
        .filter((namespace) => NAMESPACE_NAME.test(namespace))
        .map((namespace) => this.scenarios.cluster({ namespace }))
        .find(fits) ?? plain
    )
  }
}
