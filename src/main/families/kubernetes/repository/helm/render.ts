import { inWords } from '../../../../../shared/reports/words'
import { digestOf } from '../../../../input/digest'
import { unreadGap } from '../../manifests/unread-gaps'
import type { Built } from '../kustomize/build'
import type { Programs } from '../programs'
import { contentsOf, dictIn, shown, within } from '../tree'
import { type Dict, dictAt, dictsAt, type Item, kindOf, mapTexts, namespaceOf, textAt } from '../values'
import { type Chart, isIdle, templatesOf, textOf } from './chart'

/** How a chart is installed. Without a namespace, its objects go where `--namespace` says. */
export interface Release {
  readonly name?: string
  readonly namespace?: string
  /** As text. Later ones count most. */
  readonly values: readonly string[]
}

export interface Rendered extends Built {
  readonly isRendered: boolean
  /** The templates that may write grants or workloads, and write nothing with these values. */
  readonly switchedOff: readonly string[]
}

/** Stands for the namespace that a question will name. */
const ANY_NAMESPACE = 'leakpath-any-namespace'
const LABEL = /^[a-z0-9]([-a-z0-9.]{0,51}[a-z0-9])?$/
const KUBE_VERSION = '1.34.0'

/** Leaves the namespace out wherever that means the one that manifests are read into. */
function inAnyNamespace(object: Dict): Dict {
  const isThere = [undefined, ANY_NAMESPACE].includes(namespaceOf(object))
  const subjects = isThere || kindOf(object) === 'ClusterRoleBinding' ? dictsAt(object, 'subjects') : []
  for (const each of [dictAt(object, 'metadata'), ...subjects])
    if (each.namespace === ANY_NAMESPACE) delete each.namespace
  return mapTexts(object, (text) => text.replaceAll(ANY_NAMESPACE, 'default')) as Dict
}

/** Helm writes the name of its template above each object. Nothing where some of the output does not parse. */
function itemsIn(output: string, chart: Chart): Item[] | undefined {
  const items: Item[] = []
  for (const part of output.split(/^---\n(?=# Source: )/m)) {
    const [, path = 'Chart.yaml'] = /^# Source: [^/\n]+\/(.*)/.exec(part) ?? []
    const { objects, fault } = contentsOf({ name: path, text: part })
    if (fault) return undefined
    // `helm test` alone makes these.
    const installed = objects.filter(
      (each) => !/^test(-\w+)?$/.test(textAt(each, 'metadata', 'annotations', 'helm.sh/hook') ?? ''),
    )
    const [file, isTemplated] = [within(chart.folder, path), textOf(chart.files.get(path)).includes('{{')]
    items.push(...installed.map((value) => ({ value: inAnyNamespace(value), file, isTemplated })))
  }
  return items
}

/** What Helm would leave as it is. */
function untemplated(chart: Chart): Map<string, Item[]> {
  const paths = [
    ...templatesOf(chart),
    ...[...chart.files.keys()].filter((path) => /^crds\/.*\.(ya?ml|json)$/.test(path)),
  ]
  return new Map(
    paths.flatMap((path) => {
      const text = textOf(chart.files.get(path))
      const isPlain = path.startsWith('crds/') || (path.startsWith('templates/') && !text.includes('{{'))
      const { objects = [], fault = !isPlain } = isPlain ? contentsOf({ name: path, text }) : {}
      return fault ? [] : [[path, objects.map((value) => ({ value, file: within(chart.folder, path) }))]]
    }),
  )
}

export function render(chart: Chart, { name = chart.name, namespace, values }: Release, programs: Programs): Rendered {
  const copy = new Map<string, string | Uint8Array>([...chart.files].map(([path, bytes]) => [`chart/${path}`, bytes]))
  for (const [at, text] of values.entries()) copy.set(`values-${at}.yaml`, text)
  const outcome = programs.run(
    'helm',
    [
      ...[
        'template',
        LABEL.test(name) ? name : 'release',
        './chart',
        '--include-crds',
        `--kube-version=${KUBE_VERSION}`,
      ],
      `--namespace=${namespace !== undefined && LABEL.test(namespace) ? namespace : ANY_NAMESPACE}`,
      // A Helm that lacks this flag lets templates look names up, and now refuses to run.
      '--enable-dns=false',
      ...values.map((_, at) => `--values=values-${at}.yaml`),
    ],
    copy,
  )
  const folder = shown(chart.folder)
  const content = digestOf([chart.digest, name, namespace ?? '', ...values])
  const allValues = [textOf(chart.files.get('values.yaml')), ...values].map((text) => dictIn(text) ?? {})
  const missing = chart.missing.filter((each) => each.isWanted(allValues)).map((each) => each.name)
  const lacks = `it depends on ${inWords(missing)}, which ${missing.length > 1 ? 'are' : 'is'} not in the folder`
  const fetch = `Run: helm dependency build ${folder}`
  const busy = templatesOf(chart).filter((path) => !isIdle(textOf(chart.files.get(path))))

  const items = 'output' in outcome ? itemsIn(outcome.output, chart) : undefined
  if (items) {
    const { output } = outcome as { output: string }
    const what = `The chart ${folder} is rendered only in part: ${lacks}.`
    const isOff = (path: string): boolean => path.startsWith('templates/') && !output.includes(`/${path}\n`)
    return {
      ...{ items, isRendered: true, switchedOff: busy.filter(isOff).map((path) => within(chart.folder, path)) },
      gaps: missing.length > 0 ? [unreadGap('chart', folder, what, content, fetch)] : [],
    }
  }
  const plain = untemplated(chart)
  const { failure = 'what helm makes of it cannot be read', log = '' } = 'failure' in outcome ? outcome : {}
  const [place] = /\btemplates\/[\w./-]+(:\d+)?/.exec(log) ?? []
  const what = `The chart ${folder} is not rendered: ${failure}${place ? ` at ${place}` : ''}${missing.length > 0 ? `, and ${lacks}` : ''}.`
  const remedy = !programs.has('helm')
    ? 'Put helm on the PATH, or give the output of helm template.'
    : missing.length > 0
      ? fetch
      : undefined
  const isGap = missing.length > 0 || busy.some((path) => !plain.has(path))
  return {
    ...{ items: [...plain.values()].flat(), isRendered: false, switchedOff: [] },
    gaps: isGap ? [unreadGap('chart', folder, what, content, remedy)] : [],
  }
}
