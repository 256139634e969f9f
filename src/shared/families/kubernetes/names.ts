export const CLUSTER_ADMIN = 'cluster-admin'
export const NAMESPACE_NAME = /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/

const NAMESPACE_PREFIX = 'namespace:'
/** As a target: any namespace but the start's own. */
export const OTHER_NAMESPACE = `${NAMESPACE_PREFIX}*`

/** As `--from` and `--reach` take it. */
export function namespaceText(name: string): string {
  return `${NAMESPACE_PREFIX}${name}`
}

/** The name in `namespace:NAME`. */
export function namespaceIn(text: string): string | undefined {
  return text.startsWith(NAMESPACE_PREFIX) ? text.slice(NAMESPACE_PREFIX.length) : undefined
}

/** As it follows "can". Nothing for a target that is no namespace. */
export function namespacePhrase(reach: string): string | undefined {
  const name = namespaceIn(reach)
  return name && (reach === OTHER_NAMESPACE ? 'get into another namespace' : `get into the namespace ${name}`)
}
