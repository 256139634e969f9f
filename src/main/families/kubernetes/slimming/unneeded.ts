// What no reader looks at, and takes most of a listing. All else is kept, so a reader may come to need anything that is not
// named here. One that asks for the parts of a dropped value gets an error, unless it asks with `keptItems`.

import { isControllerConfigMap } from '../controllers/config-maps'
import { READ_VARIABLES } from '../controllers/settings'
import { BOOTSTRAP_TYPE } from '../manifests/secret-fields'

/** What decides whether a value is needed. Each is undefined unless it is written as plain text on one line. */
export type Traits = Partial<Record<'apiVersion' | 'kind' | 'name' | 'uid' | 'type', string>>

/** A value as it is written, and whether a command line of its object may refer to a variable. */
interface Context {
  written(): string
  readonly refersToVariables: boolean
}

/** A place in an object. Lists do not count as a level. */
export interface Place {
  readonly within: Map<string, Place>
  /** For the keys that `within` does not have. */
  others?: Place
  trait?: keyof Traits
  isCommandLine?: boolean
  isUnneeded?: (traits: Traits, context: Context) => boolean
}

/** The value of a key, from just after its colon. */
export interface Value {
  readonly place: Place
  readonly start: number
  readonly end: number
  /** What must stand before it on a line of its own. */
  readonly indent: number
}

const always = (): boolean => true
const isCore = (traits: Traits, kind: string): boolean => traits.kind === kind && traits.apiVersion === 'v1'
const isDefinition = ({ kind }: Traits): boolean => kind === 'CustomResourceDefinition'
const isWorkload = ({ kind = '' }: Traits): boolean =>
  /^(Pod|Deployment|(Replica|Stateful|Daemon)Set|ReplicationController|(Cron)?Job)$/.test(kind)

/** A ConfigMap that no server has listed may hold manifests that are yet to be applied. */
function hasUnneededData(traits: Traits): boolean {
  const { name, uid, type } = traits
  if (isCore(traits, 'Secret')) return type !== undefined && type !== BOOTSTRAP_TYPE
  return isCore(traits, 'ConfigMap') && uid !== undefined && name !== undefined && !isControllerConfigMap(name)
}

/** An escape could spell any word. */
function isPlainEnvironment(traits: Traits, { written, refersToVariables }: Context): boolean {
  return isWorkload(traits) && !refersToVariables && !/valueFrom|\\/.test(written()) && !READ_VARIABLES.test(written())
}

function hasNoHostPort(traits: Traits, { written }: Context): boolean {
  return isWorkload(traits) && !/hostPort|\\/.test(written())
}

const POD_SPECS = [['spec'], ['spec', 'template', 'spec'], ['spec', 'jobTemplate', 'spec', 'template', 'spec']]
const CONTAINERS = POD_SPECS.flatMap((spec) => ['containers', 'initContainers'].map((list) => [...spec, list]))
const IN_CONTAINERS: (readonly [keys: readonly string[], what: Omit<Place, 'within'>])[] = [
  [['resources', 'livenessProbe', 'readinessProbe', 'startupProbe', 'lifecycle'], { isUnneeded: isWorkload }],
  [['command', 'args'], { isCommandLine: true }],
  [['env'], { isUnneeded: isPlainEnvironment }],
  [['ports'], { isUnneeded: hasNoHostPort }],
]

const PLACES: (readonly [path: readonly string[], what: Omit<Place, 'within'>])[] = [
  [['apiVersion'], { trait: 'apiVersion' }],
  [['kind'], { trait: 'kind' }],
  [['type'], { trait: 'type' }],
  [['metadata', 'name'], { trait: 'name' }],
  [['metadata', 'uid'], { trait: 'uid' }],
  [['metadata', 'managedFields'], { isUnneeded: always }],
  [['metadata', 'annotations', 'kubectl.kubernetes.io/last-applied-configuration'], { isUnneeded: always }],
  [['status'], { others: { within: new Map(), isUnneeded: always } }],
  [['status', 'phase'], {}],
  [['status', 'conditions'], { isUnneeded: ({ kind }) => kind !== undefined && kind !== 'Job' }],
  [['spec', 'versions', 'schema'], { isUnneeded: isDefinition }],
  [['spec', 'validation'], { isUnneeded: isDefinition }],
  [['data'], { isUnneeded: hasUnneededData }],
  [['binaryData'], { isUnneeded: hasUnneededData }],
  ...POD_SPECS.map((spec) => [[...spec, 'tolerations'], { isUnneeded: isWorkload }] as const),
  ...CONTAINERS.flatMap((path) =>
    IN_CONTAINERS.flatMap(([keys, what]) => keys.map((key) => [[...path, key], what] as const)),
  ),
]

export const OBJECT: Place = { within: new Map() }
for (const [path, what] of PLACES) {
  let place = OBJECT
  for (const key of path) {
    if (!place.within.has(key)) place.within.set(key, { within: new Map() })
    place = place.within.get(key) as Place
  }
  Object.assign(place, what)
}

export function isLookedAt(place: Place | undefined): place is Place {
  return !!(place?.trait || place?.isCommandLine || place?.isUnneeded)
}

/** In the order of the text. `given` has what an item takes from its list, if it has neither kind nor version. */
export function unneededAmong(text: string, values: readonly Value[], given: Traits): Value[] {
  const traits: Traits = {}
  for (const { place, start, end } of values) {
    if (!place.trait) continue
    const [, quote, word] = /^ *(["']?)([\w./:-]+)\1$/.exec(text.slice(start, end)) ?? []
    traits[place.trait] = !quote && /^null$/i.test(word ?? '') ? undefined : word
  }
  const known = 'kind' in traits || 'apiVersion' in traits ? traits : { ...traits, ...given }
  const refersToVariables = values.some(
    ({ place, start, end }) => place.isCommandLine && /[$\\]/.test(text.slice(start, end)),
  )
  return values.filter(({ place, start, end }) =>
    place.isUnneeded?.(known, { written: () => text.slice(start, end), refersToVariables }),
  )
}
