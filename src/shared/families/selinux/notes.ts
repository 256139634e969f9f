import type { Question } from '../../api/question'

/** Other boolean values under which the leak happens. */
export interface Opening {
  note: string
  /** The question that shows it. */
  question: Question
}

export interface SortedNotes {
  /** What the kernel refuses on a path that the type rules have. */
  blocks: string[]
  openings: Opening[]
  /** The rules by which the end of a witness holds the permission. */
  holding?: { claim: string; rules: string[] }
  others: string[]
}

const BLOCK = /^(The type rules alone |No path can end |No other boolean )/
const OPENING = /^With (\S+=(?:on|off)(?:(?:,| and) \S+=(?:on|off))*),/
const HOLDING = /^(\S+ has \S+:\S+ on .*?): (.*)$/s

function opened(question: Question, settings: string): Question {
  const values = [...settings.matchAll(/(\S+)=(on|off)/g)].map(
    ([, name = '', value]) => [name, value === 'on'] as const,
  )
  const given = Object.entries(question.bools ?? {})
  const changing = values.filter(([name, on]) => values.some((other) => other[0] === name && other[1] !== on))
  if (changing.length === 0) return { ...question, bools: Object.fromEntries([...given, ...values]) }
  // A boolean that changes between steps cannot be given one value.
  const bools = [...given, ...values].filter(([name]) => !changing.some(([other]) => other === name))
  return { ...question, booleans: 'any', bools: Object.fromEntries(bools) }
}

/** Sorts the notes of a result by what they are about. One that is not recognised is kept as it is. */
export function sortNotes(notes: readonly string[], question: Question): SortedNotes {
  const sorted: SortedNotes = { blocks: [], openings: [], others: [] }
  for (const note of notes) {
    const settings = OPENING.exec(note)?.[1]
    const [, claim, rules = ''] = (question.access && HOLDING.exec(note)) || []
    if (BLOCK.test(note)) sorted.blocks.push(note)
    else if (settings) sorted.openings.push({ note, question: opened(question, settings) })
    else if (claim) sorted.holding = { claim, rules: rules.split(/(?<=;|:True|:False) (?!\[)/) }
    else sorted.others.push(note)
  }
  return sorted
}

/** A note in pieces, of which every second is a constraint that it quotes. */
export function splitAtConstraints(note: string): string[] {
  return note.split(/(?<=:) ((?:mls)?constrain [^;]*;)(?:; )?/)
}
