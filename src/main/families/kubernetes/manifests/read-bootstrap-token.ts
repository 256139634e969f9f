import type { Field } from './field'
import type { Joining, Written } from './objects'
import { BOOTSTRAP_TYPE } from './secret-fields'

const GROUPS = /^(system:bootstrappers:[a-z0-9:-]*[a-z0-9](,|$))*$/

function valueAt(secret: Field, key: string): string | undefined {
  const encoded = secret.at('data', key).text()
  return secret.at('stringData', key).text() ?? (encoded && Buffer.from(encoded, 'base64').toString())
}

/** Nothing where the server would not take the Secret as a credential. A value that was redacted is taken at its worst. */
export function readBootstrapToken(secret: Field, { name }: Written): Joining | undefined {
  const [, id] = /^bootstrap-token-(.+)$/.exec(name) ?? []
  if (!id || secret.at('type').text() !== BOOTSTRAP_TYPE) return undefined
  const isBare = ['data', 'stringData'].every((key) => secret.at(key).keys().length === 0)
  const usage = valueAt(secret, 'usage-bootstrap-authentication')
  const hasExpired = Date.parse(valueAt(secret, 'expiration') ?? '') < Date.now()
  if (hasExpired || usage === 'false' || (usage === undefined && !isBare)) return undefined
  const groups = valueAt(secret, 'auth-extra-groups') ?? ''
  const isKnown = !isBare && GROUPS.test(groups)
  return { user: `system:bootstrap:${id}`, groups: isKnown ? groups.split(',').filter(Boolean) : undefined }
}
