const FIRST_SECTION = /^(roles|users|newusers|ua|hierarchy|smer|cr|ca|admin|spec|goal)[\s<;]/i
const RULES = /(^|;)[ \t]*(ua|cr|ca)\s*<[^<>,]*,/im

/** `start` is the text from its first word on. A file that is cut short may have no more than its roles. */
export function isArbac(start: string): boolean {
  return (
    (FIRST_SECTION.test(start) && (/^roles/i.test(start) || /;\s*(roles|users)\s/i.test(start))) ||
    (start.includes('<') && RULES.test(start))
  )
}

export function isStoller(start: string): boolean {
  return /^\[\s*(users|roles|hierarchy|pra|rules|invariant|query)\s*\]/i.test(start)
}

/** VAC's later format, whose users have attributes in place of roles. */
export function hasAttributes(start: string): boolean {
  return /^(users|attributes|init|rules|query)\s/i.test(start) && /(^|;)\s*attributes\s+\w+\s*\[\s*\d/im.test(start)
}
