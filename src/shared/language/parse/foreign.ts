// Forms that people bring along from other languages, and how this one says the same.

/** Operators that mean just what one of ours does, so that parsing can go on after the error. */
export const FOREIGN_OPERATORS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '===': '=',
    '!==': '!=',
    '<=>': 'iff',
    '<->': 'iff',
    '==>': 'implies',
    '==': '=',
    '&&': 'and',
    '/\\': 'and',
    '||': 'or',
    '\\/': 'or',
    '=>': 'implies',
    '=<': '<=',
    '<>': '!=',
    '/=': '!=',
    '∧': 'and',
    '∨': 'or',
    '¬': 'not',
    '⇒': 'implies',
    '⇔': 'iff',
    '∈': 'in',
    '⊆': 'subset',
    '∀': 'forall',
    '∃': 'exists',
    '≠': '!=',
    '≤': '<=',
    '≥': '>=',
  }),
)

function hints(entries: readonly [forms: string, hint: string][]): ReadonlyMap<string, string> {
  return new Map(entries.flatMap(([forms, hint]) => forms.split(' ').map((form) => [form, hint] as const)))
}

const SYMBOL_HINTS = hints([
  ['! ~', 'write `not`'],
  ['&', 'write `and`'],
  ['# %', 'comments start with //'],
  ['[ ]', 'a map takes its arguments in parentheses, and a set lists its members in braces'],
  ['∉', 'write `not in`'],
  ['∅', 'write `{}`'],
  ['^', 'write `r+` for a chain of one pair or more'],
  ["' “ ” „ ‘ ’ `", 'names are quoted with plain double quotes: "'],
])

export const QUOTING_HINT = 'a name with such characters goes in double quotes'

export function hintForCharacter(character: string): string {
  return SYMBOL_HINTS.get(character) ?? QUOTING_HINT
}

const TOKEN_HINTS = hints([
  ['+=', 'write `add x to S`, or for a number `f(x) := f(x) + 1`'],
  ['-=', 'write `remove x from S`, or for a number `f(x) := f(x) - 1`'],
  ['..', 'a range stands only in a declaration, `set N = 0..5`; compare with `<=`'],
  ['->', 'write `implies`'],
  ['-', QUOTING_HINT],
  ['import include use open', 'there are no imports: files that are given together are one model'],
  ['enum type sig sort class', 'write `set Name = { a, b }`'],
  ['var let const', 'write `map name() -> Set` for a value, or `define` for a formula'],
  ['pred predicate def function fun func', 'write `define name(x: Set) = formula`, or `map` for a stored value'],
  ['action rule op operation event transition', 'write `command`'],
  ['init initial', 'write `state { … }`'],
  ['assert check property goal query', 'write `leak name { formula }` for what must never hold'],
  ['fact axiom', 'write `constraint name { formula }`'],
  ['require requires when guard', 'write `pre`'],
  ['ensure ensures effect', 'write `post`'],
  ['if for add remove unset destroy', 'an effect starts with `post`, and a condition with `pre`'],
  ['then', 'write `if formula { effects }`'],
  ['elif elsif', 'write `else if`'],
  ['enter insert grant', 'write `add x to S`'],
  ['delete clear', 'write `remove x from S`, `unset f(x)` or `destroy x`'],
  ['create', 'give the command a parameter `new x: Set`'],
  ['foreach', 'write `for x: S where formula { effects }`'],
  ['contains', 'write `x in S`'],
  ['notin', 'write `not in`'],
  ['subseteq', 'write `subset`'],
  ['xor', 'write `not (a iff b)`'],
  ['union intersect', 'write `x in A or x in B`, or likewise with `and`'],
])

/** For a token that the grammar does not allow where it stands. */
export function hintForToken(text: string): string | undefined {
  return TOKEN_HINTS.get(text)
}

const NAME_HINTS = hints([
  ['size len length card count', 'write `count(x: S | formula)`'],
  ['null nil none undefined', 'write `not (f(x) = _)` to ask for no value, and `unset f(x)` to leave none'],
  ['defined', 'write `f(x) = _`'],
  ['empty isEmpty', 'write `m(a) = {}`'],
  ['old', 'write `initially(formula)` for the start state; effects read the state before the step anyway'],
])

/** For a name that nothing declares. */
export function hintForName(text: string): string | undefined {
  return NAME_HINTS.get(text)
}
