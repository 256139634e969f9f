const FIRST_SECTION = /^(roles|users|newusers|ua|hierarchy|cr|ca|admin|spec|goal)[\s<;]/i
const RULES = /(^|;)[ \t]*(ua|cr|ca)\s*<[^<>,]*,/im

/** `start` is the text from its first word on. A file that is cut short may have no more than its roles. */
export function isArbac(start: string): boolean {
  return (
    (FIRST_SECTION.test(start) && (/^roles/i.test(start) || /;\s*(roles|users)\s/i.test(start))) || RULES.test(start)
  )
}
