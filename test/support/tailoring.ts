import { tailor } from '../../src/shared/tailoring/tailor'
import { modelOf } from './models'

export function tailorText(text: string) {
  return tailor(modelOf(text))
}

export function withoutModifiers(text: string) {
  return text.replace(/^@[A-Z]{2} +(static|dynamic) +/gm, '')
}

/** Each definition's name, with `!` before an irrelevant one. */
export function definitionNames(text: string) {
  return tailorText(text).definitions.map(({ name, relevant }) => `${relevant ? '' : '!'}${name}`)
}
