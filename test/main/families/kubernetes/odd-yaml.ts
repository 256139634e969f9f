// Seeded YAML and JSON in every spelling on which parsers are known to differ, and then damaged a little.

import { type Random, times } from '../../../support/generators/random'

const WORDS =
  `a b c web system:masters a#b a:b a,b a?b -a ?a :a é << = ~ null Null NULL nUll y N yes No ON off oN True FALSE tRUE
  0 7 -0 +1 010 08 0o17 0x1F 0X1f 0b11 -0b1 1_000 _1 1e3 1.50 .5 1. 1e-7 123456789.0 1:30 2001-01-02 .5_1 0x 9e999 -.inf`.split(
    /\s+/,
  )
const ESCAPES = String.raw`\n \t \x41 \u00e9 \U0001F600 \N \_ \L \P \0 \e \/ \" \\ \' \ud83d\ude00 \ud800 \xe9`.split(
  ' ',
)
const TAGS =
  '! !!str !!null !!bool !!int !!float !!merge !!m%65rge !<tag:yaml.org,2002:merge> !<!> !!map !!seq !!set !x !!timestamp'.split(
    ' ',
  )
const ANCHORS = ['p', 'p', 'q', 'q', 'r', 'p:', 'p?x', 'p.x']
const SEPARATORS = [
  '---\n',
  '---\n',
  '---\n',
  '--- # c\n',
  '---#c\n',
  '--- \n---\n',
  '...\n---\n',
  '...\n',
  '----\n',
  '--- !!map\n',
  '%YAML 1.1\n---\n',
  '...\n%TAG !! x:\n---\n',
  '\r---\r',
  '---\u00a0\n',
  '\n',
]
const DAMAGE = [
  ...' \n\t#:-,?"\'\\[]{}&*!|>%',
  '\r',
  '\r\n',
  '\u2028',
  '\u2029',
  '\u0085',
  '\u00a0',
  '\ufeff',
  'e\u0301',
  '\n---\n',
  '\n...\n',
  '\n  ',
  ' #',
  ': ',
  '- ',
  '\n\n',
  '  ',
  '\n#',
]

class Writer {
  private readonly anchors: string[] = []

  constructor(private readonly random: Random) {}

  chance(oneIn: number) {
    return this.random.below(oneIn) === 0
  }

  properties() {
    const anchor = this.chance(7) ? this.random.pick(ANCHORS) : undefined
    if (anchor) this.anchors.push(anchor)
    return (anchor ? `&${anchor} ` : '') + (this.chance(14) ? `${this.random.pick(TAGS)} ` : '')
  }

  /** A line end within brackets or quotes, where kubectl asks for no indentation. */
  fold(indent: number) {
    return `${this.random.pick(['\n', '\n', '\n\n', ' \n'])}${' '.repeat(this.chance(3) ? this.random.below(3) : indent + 1)}`
  }

  scalar(indent: number): string {
    const { pick, below } = this.random
    const word = () => pick(WORDS)
    if (this.anchors.length > 0 && this.chance(10)) return `*${pick(this.anchors)} `
    if (this.chance(30)) return `!!binary ${Buffer.from(word()).toString('base64')}`
    const inner = (marks: string[]) =>
      times(1 + below(3), () => pick([word(), word(), ' #', pick(marks), this.fold(indent)])).join('')
    const forms = [
      word,
      word,
      word,
      word,
      word,
      () => '',
      () => `"${word()}"`,
      () => `${word()}${this.fold(indent)}${word()}`,
    ]
    return (
      this.properties() +
      pick([...forms, () => `"${inner([...ESCAPES, `\\${this.fold(indent)}`])}"`, () => `'${inner(["''", '"'])}'`])()
    )
  }

  key(indent: number) {
    if (this.chance(3)) return this.chance(4) ? this.scalar(indent) : this.random.pick(WORDS)
    return this.random.pick(['k', 'l', 'm', 'K', '"k"', "'l'"])
  }

  merge(indent: number, depth: number) {
    const key = this.random.pick([
      '<<',
      '<<',
      '<<',
      '"<<"',
      '!!merge "<<"',
      '! "<<"',
      '!!str <<',
      '!!m%65rge <<',
      '!<tag:yaml.org,2002:merge> "<<"',
      '"\\x3c<"',
    ])
    const one = () =>
      this.anchors.length > 0 && this.chance(3)
        ? `*${this.random.pick(this.anchors)} `
        : this.flow(indent, depth + 1, true)
    return `${key}: ${this.chance(3) ? `[${one()}, ${one()}]` : one()}`
  }

  flow(indent: number, depth: number, isMapping = this.chance(2)): string {
    const { pick, below } = this.random
    const value = () => (depth < 3 && this.chance(4) ? this.flow(indent, depth + 1) : this.scalar(indent))
    const entry = () =>
      depth < 3 && this.chance(8)
        ? this.merge(indent, depth)
        : `${this.key(indent)}${this.chance(8) ? pick([':', ' : ', '']) : ': '}${value()}`
    const comma = () => (this.chance(5) ? pick([',', ` # c${this.fold(indent)},`, `,${this.fold(indent)}`]) : ', ')
    const body = times(below(3), () => (isMapping || this.chance(8) ? entry() : value())).reduce(
      (all, each) => (all ? all + comma() + each : each),
      '',
    )
    return this.properties() + (isMapping ? `{${body}}` : `[${body}]`)
  }

  text(indent: number) {
    const { pick, below } = this.random
    const lines = times(
      below(4),
      () => `\n${' '.repeat(indent + pick([1, 2, 2, 2, 2, 3]))}${pick(['a', 'b c', '# d', '', '\te', '---', 'k: v'])}`,
    )
    return `${pick(['|', '>'])}${pick(['', '', '-', '+', '2', '1-'])}${this.chance(6) ? ' # c' : ''}${lines.join('')}`
  }

  /** What follows a colon or a dash. */
  value(indent: number, depth: number): string {
    const choice = this.random.below(depth < 3 ? 9 : 6)
    if (choice < 6)
      return ` ${choice < 4 ? this.scalar(indent) : choice === 4 ? this.flow(indent, depth) : this.text(indent)}`
    const inner = indent + this.random.pick(choice === 6 ? [0, 2] : [1, 2, 4])
    const start = ` ${this.properties()}\n`
    if (choice > 6) return start + this.block(inner, depth + 1).slice(0, -1)
    return (
      start + times(1 + this.random.below(2), () => `${' '.repeat(inner)}-${this.value(inner, depth + 1)}`).join('\n')
    )
  }

  block(indent: number, depth: number): string {
    const margin = ' '.repeat(indent)
    const entry = () => {
      if (this.chance(8)) return this.merge(indent, depth)
      if (this.chance(12)) return `# ${this.random.pick(['c', 'c\u2028k: hidden', 'c\rk: hidden'])}`
      return `${this.chance(15) ? `? ${this.key(indent)}\n${margin}` : this.key(indent)}:${this.value(indent, depth)}`
    }
    return times(1 + this.random.below(2), () => `${margin}${entry()}\n`).join('')
  }

  json(depth: number): string {
    const { pick, below } = this.random
    const text = () =>
      `"${pick(WORDS)}${this.chance(4) ? pick([...ESCAPES, '\u2028', '\u00a0', '\ufeff', '\x7f']) : ''}"`
    const choice = below(depth < 3 ? 6 : 4)
    if (choice < 4) return pick([text, text, () => pick(['1', '-0.5', '1e2', 'true', 'null', '010', 'yes'])])()
    if (choice === 4) return `[${times(below(3), () => this.json(depth + 1))}]`
    return `{${times(below(4), () => `${pick(['"k"', '"k"', '"K"', '"\\u006b"', '"<<"', text()])}:${pick(['', ' ', '\n\t'])}${this.json(depth + 1)}`)}}`
  }

  document(isJson: boolean): string {
    const { pick } = this.random
    const item = pick([
      '{"metadata": {"name": "i"}}',
      '{"apiVersion": "v1", "kind": "Item", "metadata": {"name": "i"}}',
      '',
    ])
    const hurt = (body: string) => damaged(this.random, body, pick([0, 0, 2]))
    const kind = this.chance(10) ? 'ThingList' : 'Thing'
    const key = kind !== 'Thing' || this.chance(15) ? pick(['items', 'items', 'Items']) : undefined
    if (isJson)
      return `{"apiVersion": "v1", "kind": "${kind}", ${key ? `"${key}": [${item}], ` : ''}"spec": ${hurt(this.json(0))}}\n`
    return `apiVersion: v1\nkind: ${kind}\n${key ? `${key}: [${item}]\n` : ''}${hurt(this.block(0, 0))}`
  }
}

/** With up to `most` characters put in, taken out or replaced. */
export function damaged(random: Random, text: string, most: number) {
  let result = text
  for (let count = random.below(most + 1); count > 0; count--) {
    const at = random.below(result.length)
    result =
      result.slice(0, at) + (random.below(4) ? random.pick(DAMAGE) : '') + result.slice(at + (random.below(3) ? 0 : 1))
  }
  return result
}

/** The entries of a mapping, in lines that are indented so far. */
export function oddBlock(random: Random, indent: number) {
  return new Writer(random).block(indent, 1)
}

export function oddFile(random: Random) {
  const isJson = random.below(5) === 0
  const documents = times(random.pick([1, 1, 1, 2, 3]), () =>
    new Writer(random).document(isJson !== (random.below(8) === 0)),
  )
  const whole = documents.reduce((all, each) => all + (isJson && random.below(2) ? '' : random.pick(SEPARATORS)) + each)
  const start = random.below(8) ? '' : random.pick(['\ufeff', '---\n', '# c\n', '\n '])
  const text = start + (random.below(6) ? whole : whole.trimEnd())
  return random.below(12) ? text : text.replaceAll('\n', '\r\n')
}
