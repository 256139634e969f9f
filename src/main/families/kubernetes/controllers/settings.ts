// A program's settings, from its arguments, its environment and the ConfigMaps behind that.

import type { Field } from '../manifests/field'

/** Where a variable's value comes from. With none of these, it cannot be seen. */
interface Variable {
  readonly value?: string
  readonly isOwnNamespace?: boolean
  readonly configMap?: string
  readonly key?: string
}

export interface ContainerSettings {
  readonly name: string
  readonly image: string
  /** Its command and arguments. */
  readonly words: readonly string[]
  readonly variables: ReadonlyMap<string, Variable>
  /** The ConfigMaps that its whole environment is filled from. A Secret is one without a name. */
  readonly environments: readonly string[]
}

/** A setting that may have any value, since the input does not show it. */
export const UNSEEN = Symbol('unseen')
export type Setting = string | undefined | typeof UNSEEN

/** The variables that controllers read without an argument's naming them. */
export const READ_VARIABLES = /\b(ARGO|RUNTIME_NAMESPACE\b|WORKFLOW_USER_OVERRIDE_ALLOWLIST\b)/
const REFERENCE = /\$\((\w+)\)|\$\{(\w+)\}|\$(\w+)/g

function readVariable(entry: Field): Variable {
  const from = entry.at('valueFrom')
  if (!from.isGiven) return { value: entry.at('value').text() ?? '' }
  return {
    isOwnNamespace: from.at('fieldRef', 'fieldPath').text() === 'metadata.namespace',
    configMap: from.at('configMapKeyRef', 'name').text(),
    key: from.at('configMapKeyRef', 'key').text(),
  }
}

export function readContainer(container: Field): ContainerSettings {
  // A shell's script is one argument, and may hold the program's own.
  const line = ['command', 'args']
    .flatMap((key) =>
      container
        .at(key)
        .items()
        .map((each) => each.text() ?? ''),
    )
    .join(' ')
  const variables = container
    .at('env')
    .keptItems()
    .flatMap((entry): [string, Variable][] => {
      const name = entry.at('name').text() ?? ''
      return READ_VARIABLES.test(name) || line.includes(name) ? [[name, readVariable(entry)]] : []
    })
  return {
    name: container.at('name').text() ?? '',
    image: container.at('image').text() ?? '',
    words: line.replace(/,\s+/g, ',').replace(/["']/g, '').split(/\s+/).filter(Boolean),
    variables: new Map(variables),
    environments: container
      .at('envFrom')
      .items()
      .map((each) => each.at('configMapRef', 'name').text() ?? ''),
  }
}

export type ConfigMapData = ReadonlyMap<string, string>

export class Settings {
  constructor(
    /** Absent where the input shows the controller's account, but not its workload. */
    private readonly container: ContainerSettings | undefined,
    private readonly namespace: string,
    private readonly configMap: (name: string) => ConfigMapData | undefined,
  ) {}

  get isSeen(): boolean {
    return this.container !== undefined
  }

  /** The version in the image's tag. */
  get version(): [major: number, minor: number, patch: number] | undefined {
    const [, major, minor, patch = 0] =
      /:v?(\d+)\.(\d+)(?:\.(\d+))?[^:/]*(@.*)?$/.exec(this.container?.image ?? '') ?? []
    return major ? [Number(major), Number(minor), Number(patch)] : undefined
  }

  /** Each value that a flag is given. */
  values(flag: string, takesValue = true): (string | typeof UNSEEN)[] {
    if (!this.container) return [UNSEEN]
    return this.container.words.flatMap((word, at, words) => {
      const [, name, value] = /^--?([^=]+)(?:=(.*))?$/.exec(word) ?? []
      return name === flag ? this.expanded(value ?? (takesValue ? (words[at + 1] ?? '') : 'true')) : []
    })
  }

  /** The last value of the flag, or else that of the variable. An empty one is none. */
  value(flag: string, variable?: string): Setting {
    return (this.values(flag).at(-1) ?? (variable && this.variable(variable))) || undefined
  }

  /** All the values of a flag that takes a list. */
  list(flag: string, variable?: string): string[] | typeof UNSEEN {
    const given = this.values(flag)
    const values = given.length > 0 || !variable ? given : [this.variable(variable) ?? '']
    if (!values.every((each) => typeof each === 'string')) return UNSEEN
    return values.flatMap((each) => each.split(',').map((part) => part.trim())).filter(Boolean)
  }

  /** Whether a switch is seen to have this value. */
  is(flag: string, wanted: boolean, variable?: string): boolean {
    const value = this.values(flag, false).at(-1) ?? (variable && this.variable(variable))
    return typeof value === 'string' && (wanted ? /^(true|t|1)$/i : /^(false|f|0)$/i).test(value)
  }

  variable(name: string): Setting {
    const { container } = this
    if (!container) return UNSEEN
    const variable = container.variables.get(name)
    if (variable?.value !== undefined) return /\$\(/.test(variable.value) ? UNSEEN : variable.value
    if (variable?.isOwnNamespace) return this.namespace
    const [sources, key] = variable ? [[variable.configMap ?? ''], variable.key ?? ''] : [container.environments, name]
    for (const source of [...sources].reverse()) {
      const data = this.configMap(source)
      if (!data) return UNSEEN
      if (data.has(key)) return data.get(key)
    }
    return undefined
  }

  private expanded(text: string): string | typeof UNSEEN {
    let isSeen = !text.includes('{{')
    const expanded = text.replace(REFERENCE, (_, inParentheses, inBraces, bare) => {
      const value = this.variable(inParentheses ?? inBraces ?? bare)
      isSeen &&= typeof value === 'string'
      return typeof value === 'string' ? value : ''
    })
    return isSeen ? expanded : UNSEEN
  }
}
