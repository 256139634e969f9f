// What a path says of the cluster or environment that it is for.

const WORDS = 'prod(uction)?|prd|stag(e|ing)|stg|dev(elop(ment)?)?|test(ing)?|qa|uat|preprod|sandbox'
const ENVIRONMENT = new RegExp(`(^|[-_.])(${WORDS})\\d*($|[-_.])`, 'i')
const ENVIRONMENT_FILE = new RegExp(`(^|/)(${WORDS})\\.(ya?ml|json)$`, 'i')
const HOLDS_ENVIRONMENTS = /^(clusters|envs|environments)$/i
const SHARED = /^_?(bases?|common|shared|all|global|components|defaults?)$/i

export interface Environment {
  readonly name: string
  /** The folder above, where that shows what is in it to be clusters or environments. */
  readonly among?: string
}

export function environmentOf(path: string): Environment | undefined {
  const parts = path.replace(/\.(ya?ml|json)$/i, '').split('/')
  const all = parts.flatMap((name, at): Environment | [] => {
    const [parent = '', isNamedSo] = [parts[at - 1], ENVIRONMENT.test(name)]
    const isListed = HOLDS_ENVIRONMENTS.test(parent) || (parent === 'overlays' && isNamedSo)
    if (isListed && !SHARED.test(name)) return { name, among: parts.slice(0, at).join('/') }
    return isNamedSo ? { name } : []
  })
  return all.find(({ among }) => among !== undefined) ?? all.at(-1)
}

/** Such as `prod.yaml`, in a folder that is for no environment itself. */
export function isEnvironmentFile(path: string): boolean {
  return ENVIRONMENT_FILE.test(path) && environmentOf(path.replace(ENVIRONMENT_FILE, '')) === undefined
}
