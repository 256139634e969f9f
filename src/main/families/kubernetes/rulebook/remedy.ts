// Cuts as edits to the manifests. No object is ever deleted, since `kubectl apply` would leave it in the cluster.

import type { Source, Span } from '../../../../shared/language/span'
import { groupBy, memoize } from '../../collections'
import type { Remedy } from '../../rulebook'
import { flowingInto } from '../cluster/aggregation'
import type { Cluster } from '../cluster/cluster'
import { leftOfRule, type RuleLeft, takesFrom } from '../cluster/cuts'
import { type Edit, type LabelEdit, ofKind, type RuleEdit, type SubjectEdit } from '../cluster/edits'
import type { Binding } from '../cluster/things'
import { podsCutBy } from '../cluster/workloads'
import { YamlEditor } from '../manifests/editor'
import { BASELINE, ENFORCE_LABEL, forbidsPrivilege, type Written, type WrittenSubject } from '../manifests/objects'
import type { Mapping, Sequence, YamlNode } from '../manifests/yaml'
import { subjectNamed } from '../rbac/defaults'
import { printRule } from '../rbac/notation'
import { NO_NAME, type Rule } from '../rbac/rules'
import { removePrivileges } from './privileges'

type EditorFor = (span: Span) => YamlEditor

const RBAC = 'rbac.authorization.k8s.io'
const KEYS = {
  apiGroups: 'groups',
  resources: 'resources',
  resourceNames: 'names',
  nonResourceURLs: 'urls',
  verbs: 'verbs',
} as const

/** Where what an edit takes out is written: nowhere if the cluster lacks it. What the defaults allow has no place. */
export function spansOf({ access, manifests, existing, guarded, pods }: Cluster, edit: Edit): (Span | undefined)[] {
  const { owner } = edit
  if (edit.kind === 'privileges') return podsCutBy(pods.all, edit).map(({ span }) => span)
  if (edit.kind === 'rule')
    return (access.written.get(owner) ?? []).filter((rule) => takesFrom(rule, edit)).map(({ span }) => span)
  if (edit.kind === 'subject')
    return access.bindings
      .filter(({ id }) => id === owner)
      .flatMap(({ subjects }) => subjects.filter(({ id }) => id === edit.subject).map(({ span }) => span))
  if (!existing.has(owner) || guarded.has(owner)) return []
  const copies = manifests.namespaces.filter((each) => each.name === owner && !forbidsPrivilege(each))
  return copies.length > 0 ? copies.map(({ span }) => span) : [undefined]
}

/** What is left of each written rule that the cuts change, by its place. */
function changedRules({ access, manifests }: Cluster, cuts: readonly RuleEdit[]): Map<Span | undefined, RuleLeft[]> {
  const changed = new Map<Span | undefined, RuleLeft[]>()
  for (const [owner, own] of groupBy(cuts, (cut) => cut.owner)) {
    for (const rule of access.written.get(owner) ?? [])
      if (own.some((cut) => takesFrom(rule, cut))) changed.set(rule.span, leftOfRule(rule, own))
  }
  // A listing has the controller's copy of a rule in each role that aggregates it, and the controller will change that too.
  const clusterRoles = manifests.roles.filter(({ kind }) => kind === 'ClusterRole')
  for (const aggregate of clusterRoles.filter(({ selectors, rules }) => selectors && rules.length > 0)) {
    const sources = flowingInto(aggregate, clusterRoles).flatMap(({ selectors, rules }) => (selectors ? [] : rules))
    const originals = groupBy(sources, printRule)
    for (const copy of aggregate.rules) {
      const lefts = originals.get(printRule(copy))?.map(({ span }) => changed.get(span)) ?? []
      if (lefts[0] && !lefts.includes(undefined)) changed.set(copy.span, lefts[0])
    }
  }
  return changed
}

function entriesOf(rule: Rule): [string, string[]][] {
  return Object.entries(KEYS)
    .filter(([, part]) => rule[part].length > 0 && (part !== 'groups' || rule.resources.length > 0))
    .map(([key, part]) => [key, rule[part].map((word) => (word === NO_NAME ? '' : word))])
}

function narrowRule(editor: YamlEditor, written: Mapping, rule: RuleLeft): void {
  for (const [key, part] of Object.entries(KEYS)) {
    const list = written.entries.get(key)
    if (list?.kind === 'sequence' && part !== 'names')
      editor.remove(list, (item) => item.kind === 'scalar' && !rule[part].includes(item.value ?? ''))
  }
  if (rule.isLimited) editor.set(written, ['resourceNames'], rule.names)
}

function listOf(editorFor: EditorFor, { span }: Written, key: string): [YamlEditor, Sequence] {
  const editor = editorFor(span as Span)
  return [editor, editor.objectAt(span as Span).entries.get(key) as Sequence]
}

function cutRules(cluster: Cluster, cuts: readonly RuleEdit[], editorFor: EditorFor): void {
  const changed = changedRules(cluster, cuts)
  for (const role of cluster.manifests.roles.filter(({ rules }) => rules.some(({ span }) => changed.has(span)))) {
    const [editor, list] = listOf(editorFor, role, 'rules')
    const lefts = new Map(role.rules.map(({ span }) => [span?.start, changed.get(span)]))
    editor.remove(list, ({ start }) => lefts.get(start)?.length === 0)
    for (const item of list.items) {
      const [first, ...more] = lefts.get(item.start) ?? []
      if (first) narrowRule(editor, item as Mapping, first)
      for (const rule of more) editor.insertAfter(list, item, entriesOf(rule))
    }
  }
}

function cutSubjects(cluster: Cluster, cuts: readonly SubjectEdit[], editorFor: EditorFor): void {
  const gone = new Set(cuts.flatMap((cut) => spansOf(cluster, cut)))
  for (const binding of cluster.manifests.bindings) {
    const starts = binding.subjects.flatMap(({ span }) => (span && gone.has(span) ? span.start : []))
    if (starts.length === 0) continue
    const [editor, list] = listOf(editorFor, binding, 'subjects')
    editor.remove(list, ({ start }: YamlNode) => starts.includes(start))
  }
}

function roleBindingFor({ name, scope, role, subjects }: Binding): object {
  return {
    ...{ apiVersion: `${RBAC}/v1`, kind: 'RoleBinding', metadata: { name, namespace: scope } },
    roleRef: { apiGroup: RBAC, kind: 'ClusterRole', name: role.name },
    subjects: subjects.map(({ id }) => {
      const { kind, name: own, namespace } = subjectNamed(id) as WrittenSubject
      return namespace ? { kind, name: own, namespace } : { apiGroup: RBAC, kind, name: own }
    }),
  }
}

function addLabel(cluster: Cluster, cut: LabelEdit, editorFor: EditorFor): void {
  const written = spansOf(cluster, cut).filter((span) => span !== undefined)
  for (const span of written) {
    const editor = editorFor(span)
    editor.set(editor.objectAt(span), ['metadata', 'labels', ENFORCE_LABEL], BASELINE)
  }
  if (written.length > 0) return
  const neighbour = neighbourIn(cluster, cut.owner) as Span
  const metadata = { name: cut.owner, labels: { [ENFORCE_LABEL]: BASELINE } }
  editorFor(neighbour).addObject(neighbour, { apiVersion: 'v1', kind: 'Namespace', metadata })
}

/** An object beside which a Namespace that is not written anywhere can be. */
function neighbourIn({ manifests, scopeOf }: Cluster, namespace: string): Span | undefined {
  const objects = [...manifests.accounts, ...manifests.bindings, ...manifests.roles, ...manifests.pods]
  return (objects.find((each) => !each.kind.startsWith('Cluster') && scopeOf(each) === namespace) ?? objects[0])?.span
}

function isWritable(cluster: Cluster, cut: Edit): boolean {
  const spans = spansOf(cluster, cut)
  if (!spans.includes(undefined)) return spans.length > 0
  return cut.kind === 'label' && neighbourIn(cluster, cut.owner) !== undefined
}

/** `afterCuts` gives the cluster as it will be, for the RoleBindings that it gains. */
export function remedyOf(cluster: Cluster, cuts: readonly Edit[], afterCuts: () => Cluster): Remedy {
  const byHand = (why: string): Remedy => ({
    notes: [`${why}, so make the change by hand: ${cuts.map(({ text }) => text).join('; ')}.`],
  })
  if (!cuts.every((cut) => isWritable(cluster, cut))) return byHand('Not all of this is written in the input')
  const editors: YamlEditor[] = []
  const editorOf = memoize((source: Source) => editors[editors.push(new YamlEditor(source)) - 1] as YamlEditor)
  const editorFor: EditorFor = ({ source }) => editorOf(source)
  const [subjects, labels] = [ofKind('subject', cuts), ofKind('label', cuts)]
  cutRules(cluster, ofKind('rule', cuts), editorFor)
  cutSubjects(cluster, subjects, editorFor)
  for (const label of labels) addLabel(cluster, label, editorFor)
  for (const pod of new Set(ofKind('privileges', cuts).flatMap((cut) => podsCutBy(cluster.pods.all, cut))))
    removePrivileges(editorFor(pod.span as Span), pod)
  const made = subjects.some(({ kept }) => kept.length > 0) ? afterCuts().access.bindings : []
  for (const binding of made.filter(({ origin }) => origin))
    editorFor(binding.span as Span).addObject(binding.span as Span, roleBindingFor(binding))
  if (editors.some(({ touchesShared }) => touchesShared)) return byHand('A YAML anchor shares these lines with others')
  return {
    edits: editors.flatMap(({ edits }) => edits),
    notes: labels.map(
      ({ owner }) =>
        `The label stops no pod that is running. To see which ones it would refuse, run: kubectl label --dry-run=server --overwrite namespace ${owner} ${ENFORCE_LABEL}=${BASELINE}`,
    ),
  }
}
