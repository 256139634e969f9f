// What kubectl makes of a scalar without quotes. It reads YAML 1.1, in Go's spelling of numbers.

const TRUE = /^(y|Y|yes|Yes|YES|true|True|TRUE|on|On|ON)$/
const FALSE = /^(n|N|no|No|NO|false|False|FALSE|off|Off|OFF)$/
const INTEGER = /^([-+]?)(0x[\da-f]+|0b[01]+|0o?[0-7]+|0|[1-9]\d*)$/i
const FLOAT = /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i
/** Spares nearly every key and value the tests above. */
const MAY_BE_TYPED = /^([-+.\d]|[yntfo][a-z]{0,4}$)/i

export const NULLS = ['', '~', 'null', 'Null', 'NULL']

/** An integer is a bigint. */
export function resolve(plain: string): string | boolean | bigint | number {
  if (!MAY_BE_TYPED.test(plain)) return plain
  if (TRUE.test(plain)) return true
  if (FALSE.test(plain)) return false
  const digits = plain.startsWith('.') ? plain.replace(/(?<=\d)_(?=\d)/g, '') : plain.replaceAll('_', '')
  const [, sign, whole] = INTEGER.exec(digits) ?? []
  const integer = whole && BigInt(whole.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -1n : 1n)
  if (typeof integer === 'bigint' && integer >= -(2n ** 63n) && integer < 2n ** 64n) return integer
  return FLOAT.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : plain
}

/** Go's shortest form of a 32-bit float. */
function printFloat(number: number): string {
  const single = Math.fround(number)
  if (!Number.isFinite(single)) return single > 0 ? '.inf' : '-.inf'
  let digits = 0
  while (Math.fround(Number(single.toExponential(digits))) !== single) digits++
  const shortest = single.toExponential(digits)
  const exponent = Number(shortest.split('e')[1])
  return exponent < -4 || exponent >= 6 ? shortest.replace(/(?<=e.)\d$/, '0$&') : String(Number(shortest))
}

/** JSON has only text for keys, so `on` becomes `true`, and `0x10` becomes `16`. */
export function keyOf(plain: string): string {
  const value = resolve(plain)
  if (typeof value === 'number') return printFloat(value)
  return /^[-+]?\.(inf|Inf|INF)$|^\.(NaN|NAN)$/.test(plain) ? plain.replace('+', '').toLowerCase() : String(value)
}

/** In the form `!!merge`, however it is spelt. kubectl takes no `%TAG`. */
export function shortTag(written: string): string {
  const tag = written.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
  if (written.startsWith('!<')) return tag === '!<!>' ? '!' : tag.replace(/^!<tag:yaml\.org,2002:(.*)>$/, '!!$1')
  // An escaped `!` is part of a tag's name, and makes no `!!`.
  return written.startsWith('!%') ? written : tag
}
