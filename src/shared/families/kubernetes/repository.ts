// What is picked from a repository by name, before any file is opened.

import type { Fields } from '../../api/fields'

declare module '../../api/question' {
  interface Question {
    /** The overlays or environments to look at. Without it, each is looked at in turn. */
    alternatives?: string[]
  }
}

export const ALTERNATIVES = {
  alternatives: {
    type: 'names',
    word: 'alternative',
    value: 'name',
    help: 'only this overlay, environment or version of a repository (default: each in turn)',
    label: 'Only in',
    isSetting: true,
  },
} as const satisfies Fields

export const CHART = /(^|\/)Chart\.yaml$/
export const PACKED_CHART = /-v?\d+\.\d+\.\d+[^/]*\.tgz$/
export const KUSTOMIZATION = /(^|\/)(kustomization\.ya?ml|Kustomization)$/
/** Scripts, languages and templates that manifests are made from, and manifests under another name. */
const MAKES_MANIFESTS =
  /\.(sh|bash|nix|jsonnet|libsonnet|cue|dhall|pkl|tf|tftpl|tpl|tmpl|gotmpl|template|j2|jinja2?|erb|envsubst|jsonc|json5|jsonl|ndjson)$|\.ya?ml\.(?!(md|bak|orig|rej|swp|sig|asc|sha\d*(sum)?)$)\w+$/i
export const TERRAFORM_VALUES = /\.tfvars(\.json)?$/
const GENERATOR_INPUT = /\.(env|properties)$/i

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')))
}

/** From the nearest to the root, which is the empty path. */
export function foldersAbove(path: string): string[] {
  return path === '' ? [] : [folderOf(path), ...foldersAbove(folderOf(path))]
}

export function makesManifests(path: string): boolean {
  return MAKES_MANIFESTS.test(path) && !/\.(md|html?|rst|adoc)\.\w+$/i.test(path)
}

export function isRendering(path: string): boolean {
  return CHART.test(path) || KUSTOMIZATION.test(path)
}

/** A template may read any file of its chart. */
export function companionsIn(paths: readonly string[]): string[] {
  const charts = new Set(paths.filter((path) => CHART.test(path)).map(folderOf))
  const hasOverlays = paths.some((path) => KUSTOMIZATION.test(path))
  return paths.filter(
    (path) =>
      makesManifests(path) ||
      PACKED_CHART.test(path) ||
      TERRAFORM_VALUES.test(path) ||
      (hasOverlays && (KUSTOMIZATION.test(path) || GENERATOR_INPUT.test(path))) ||
      (!/\.(md|png|jpe?g|gif|svg|pdf)$/i.test(path) && foldersAbove(path).some((folder) => charts.has(folder))),
  )
}
