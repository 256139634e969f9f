// A repository has other YAML and JSON beside its manifests. That is left out, and so never stored either.

import { InputError } from '../../../../shared/api/input-error'
import { namedInPart } from '../../../../shared/families/folder'
import type { InputFile } from '../../../input/file'
import { decodeText } from '../../../input/text'
import type { Choice } from '../../family'
import { hasObjects } from '../detect'
import { templateFault } from './events'

const CHART = /(^|\/)Chart\.yaml$/
const KUSTOMIZATION = /(^|\/)kustomization\.ya?ml$/
const TEMPLATE_ACTION = /^[ \t]*\{\{/m
/** As a patch or a chart's values have them, or a manifest that has lost its top. */
const RBAC_WORDS = /\b(roleRef|subjects|verbs|aggregationRule)["']?[ \t]*:|\/(rules|subjects)\//

export function chooseManifests(folder: string, files: readonly InputFile[]): Choice {
  const charts = files.filter(({ name }) => CHART.test(name)).map(({ name }) => name.slice(0, -'Chart.yaml'.length))
  const [kept, others, doubtful]: [InputFile[], string[], string[]] = [[], [], []]
  for (const file of files) {
    const source = { name: `${folder}/${file.name}`, text: decodeText({ ...file, name: `${folder}/${file.name}` }) }
    const { text } = source
    const isManifest = hasObjects(text)
    const isInChart = charts.some((chart) => file.name.startsWith(`${chart}templates/`))
    const template = isInChart ? text.indexOf('{{') : isManifest ? -1 : text.search(TEMPLATE_ACTION)
    if (template >= 0) throw templateFault(source, template)
    if (isManifest) kept.push(file)
    else (KUSTOMIZATION.test(file.name) || RBAC_WORDS.test(text) ? doubtful : others).push(file.name)
  }
  if (kept.length === 0)
    throw new InputError(
      `${folder} has no Kubernetes objects: there is no apiVersion and kind in ${namedInPart([...doubtful, ...others])}.`,
    )
  return {
    files: kept,
    assumptions: others.length > 0 ? [`Not read, since they have no Kubernetes objects: ${namedInPart(others)}.`] : [],
    warnings:
      doubtful.length > 0
        ? [
            `Not read, though they may change roles or bindings: ${namedInPart(doubtful)}. Render the folder first, as with: kubectl kustomize FOLDER | leakpath audit -`,
          ]
        : [],
  }
}
