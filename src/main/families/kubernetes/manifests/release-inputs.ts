// A release is decided by more than its own text: its version may be in an OCIRepository, and its values in a ConfigMap.

import type { Gap } from '../../../../shared/api/gaps'
import { distinct, groupBy, lazy } from '../../collections'
import { type Dict, isDict, listAt, namespaceOf, plainValue, textAt, type Value } from '../repository/values'
import { keyOfFound } from './changed'
import type { FoundObject } from './documents'
import { isInstaller } from './installers'
import { contentOf, isLive } from './passed-over'
import { textAt as textIn, type YamlNode } from './tree'
import { dependingOn, unreadId } from './unread-gaps'

const INPUT_KIND =
  /^(\w+Repository|Bucket|HelmChart|ArtifactGenerator|CatalogSource|ResourceSetInputProvider|ConfigMap|Secret)$/

function namesWithin(value: Value | undefined): Dict[] {
  if (Array.isArray(value)) return value.flatMap(namesWithin)
  return isDict(value) ? [...(textAt(value, 'name') ? [value] : []), ...Object.values(value).flatMap(namesWithin)] : []
}

function dictOf({ object }: FoundObject): Dict {
  return plainValue(object.node as YamlNode) as Dict
}

export class ReleaseInputs {
  private readonly installers: FoundObject[] = []
  private readonly inputs: FoundObject[] = []

  note(found: FoundObject): void {
    const isInput = INPUT_KIND.test(found.kind ?? '')
    const isRelease = isInstaller(found.group, found.kind)
    if (!(isInput || isRelease) || isLive(found.object)) return
    if (isInput) this.inputs.push(found)
    if (isRelease) this.installers.push(found)
  }

  /** The gaps, with those of releases depending on the objects that the releases name. */
  appliedTo(gaps: readonly Gap[]): Gap[] {
    const releases = groupBy(this.installers, (found) => unreadId('release', keyOfFound(found)))
    const byName = groupBy(this.inputs, ({ object }) => textIn(object.node, 'metadata', 'name'))
    const referred = (holder: Dict, references: Value): FoundObject[] =>
      namesWithin(references).flatMap((ref) => {
        const named = byName.get(textAt(ref, 'name'))?.filter(({ kind }) => (ref.kind ?? kind) === kind) ?? []
        const home = textAt(ref, 'namespace') ?? namespaceOf(holder)
        const near = named.filter((each) => textIn(each.object.node, 'metadata', 'namespace') === home)
        return near.length > 0 ? near : named
      })
    // Flux fills in variables from these.
    const variables = lazy(() =>
      distinct(
        this.installers
          .map(dictOf)
          .flatMap((each) => referred(each, listAt(each, 'spec', 'postBuild', 'substituteFrom'))),
      ),
    )
    const namedBy = (found: FoundObject): FoundObject[] => {
      const written = dictOf(found)
      // A Subscription names its catalogue in a field of its own.
      const named = referred(written, [written.spec ?? null, { name: textAt(written, 'spec', 'source') ?? null }])
      return /\$\{\w/.test(JSON.stringify(written)) ? [...named, ...variables()] : named
    }
    return gaps.map((gap) => {
      const own = releases.get(gap.id) ?? []
      const all = new Set(own)
      for (const each of all) for (const named of namedBy(each)) all.add(named)
      return dependingOn(gap, [...all].slice(own.length).map(contentOf).sort())
    })
  }
}
