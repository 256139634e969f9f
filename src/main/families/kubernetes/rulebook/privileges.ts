// Taking from a workload what lets it out of its container: as an offer, and as edits to its manifest.

import type { Switch } from '../../../../shared/api/repair'
import type { Span } from '../../../../shared/language/span'
import type { Cluster } from '../cluster/cluster'
import { privilegesText } from '../cluster/edits'
import type { Pod } from '../cluster/things'
import { workloadOf } from '../cluster/workloads'
import type { YamlEditor } from '../manifests/editor'
import { Field } from '../manifests/field'
import { POD_RESOURCES } from '../manifests/objects'
import { BPF, containersOf, ESCAPING_CAPABILITIES, specOf } from '../manifests/read-pod'
import { hostPathsIn, openPathIn } from '../manifests/read-volumes'
import type { Sequence } from '../manifests/yaml'
import { isProvided } from '../questions/own-pods'
import { costOfLabel } from './costs'

/** For a step that escapes from this pod. It costs as much as to refuse the workload, which may not work without them. */
export function cutsOfPod({ pods }: Cluster, id: string | undefined): Omit<Switch, 'kind' | 'steps'>[] {
  const pod = pods.find(id ?? '')
  if (!pod?.opening || isProvided(pod)) return []
  const workload = workloadOf(pods.within(pod.scope), pod)
  return [
    {
      name: privilegesText(workload.id),
      action: 'Take from the workload',
      cost: costOfLabel(1),
      breadth: `It ${pod.opening}, and may not work without that`,
    },
  ]
}

/** Host paths and capabilities that give nothing away stay. */
export function removePrivileges(editor: YamlEditor, { span, resource }: Pod): void {
  const { source } = span as Span
  const kind = Object.keys(POD_RESOURCES).find((each) => POD_RESOURCES[each] === resource) as string
  const spec = specOf(new Field(source, editor.objectAt(span as Span), kind), kind)
  const containers = containersOf(spec)
  const contexts = [spec, ...containers].map((each) => each.at('securityContext'))
  const remove = (list: Field, isGone: (item: Field) => boolean): void => {
    const gone = new Set(list.items().flatMap((item) => (isGone(item) ? [item.node] : [])))
    if (gone.size > 0) editor.remove(list.node as Sequence, (item) => gone.has(item))
  }

  const flags = [
    spec.at('hostPID'),
    ...contexts.flatMap((each) => [each.at('privileged'), each.at('windowsOptions', 'hostProcess')]),
  ]
  for (const flag of flags.filter((each) => each.flag())) {
    editor.touchesShared ||= !!flag.node?.isShared
    editor.edits.push({ file: source.name, start: flag.span.start, end: flag.span.end, text: 'false' })
  }
  for (const context of contexts)
    remove(context.at('capabilities', 'add'), (name) =>
      [ESCAPING_CAPABILITIES, BPF].some((each) => each.test(name.text() ?? '')),
    )

  const open = hostPathsIn(spec.at('volumes').items()).filter((volume) => openPathIn([volume], containers))
  const isOpen = (item: Field): boolean => open.some((volume) => volume.at('name').text() === item.at('name').text())
  const mounts = containers.flatMap((container) => [container.at('volumeMounts'), container.at('volumeDevices')])
  for (const list of [spec.at('volumes'), ...mounts]) remove(list, isOpen)
}
