import type { Source } from '../../../../shared/language/span'
import { ANY, addMembers, type Written } from './statement'

const RULES = ['allow', 'type_transition', 'role_transition', 'range_transition', 'permissive', 'bool']
const GROUPINGS = ['type', 'typeattribute', 'typealias']
/** A statement ends at its semicolon or, in a file of one rule to a line, where the next one begins. */
const KEYWORD = `(?<![\\w.-])(?:${[...RULES, ...GROUPINGS].join('|')})(?=\\s)`
const PIECES = new RegExp(`#.*|\\b(?:if|else)\\b|[{}]|(${KEYWORD})((?:#.*|(?!${KEYWORD})[^;#])*);?`, 'g')

/** Splits `a { b c }:file ~{ read }` into its sets of names. A complement is taken for any name. */
export function fieldsIn(text: string): string[][] {
  const fields: string[][] = []
  let depth = 0
  let isComplement = false
  for (const [token] of text.replace(/#.*/g, '').matchAll(/[{}~]|[^\s{}~:,]+/g)) {
    if (token === '~') isComplement = true
    else if (token === '}') depth--
    else {
      if (depth === 0) fields.push(isComplement ? [ANY] : [])
      isComplement = false
      if (token === '{') depth++
      else fields.at(-1)?.push(token)
    }
  }
  return fields
}

/** Lists the rules of a policy.conf or a module in its language. Macros of m4 are not expanded. */
export function readConf(source: Source, written: Written): void {
  const blocksGuarded: boolean[] = []
  let opensGuard = false
  for (const { 0: whole, 1: keyword, 2: rest = '', index } of source.text.matchAll(PIECES)) {
    if (whole === 'if' || whole === 'else') opensGuard = true
    else if (whole === '}') blocksGuarded.pop()
    else if (whole === '{') {
      blocksGuarded.push(opensGuard)
      opensGuard = false
    } else if (keyword && GROUPINGS.includes(keyword)) {
      const [type = '', ...groups] = fieldsIn(rest).flat()
      for (const group of groups) addMembers(written, group, [type])
    } else if (keyword) {
      const kept = { bool: 1, range_transition: 3 }[keyword]
      const span = { source, start: index, end: index + whole.trimEnd().length }
      const fields = fieldsIn(rest).slice(0, kept)
      written.statements.push({ keyword, fields, isGuarded: blocksGuarded.includes(true), span })
    }
  }
}
