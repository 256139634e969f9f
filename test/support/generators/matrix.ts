import { numbered, type Random } from './random'

export interface MatrixCommand {
  parameters: string
  pre: string[]
  post: string[]
}

export interface MatrixModel {
  rights: string[]
  subjects: string[]
  objects: string[]
  cells: Cells
  commands: MatrixCommand[]
  leak: string
  /** Further declarations and `state` blocks. */
  extra?: string
}

export class Cells {
  readonly rights = new Map<string, string[]>()

  add(subject: string, object: string, ...rights: string[]) {
    const cell = `${subject}, ${object}`
    this.rights.set(cell, [...new Set([...(this.rights.get(cell) ?? []), ...rights])])
  }
}

export function leakOf(right: string) {
  return `exists s: S, o: O | ${right} in acm(s, o) and not initially(${right} in acm(s, o))`
}

/** An HRU-style model as text, with commands, clauses and cells in random order. */
export function printMatrixModel(random: Random, model: MatrixModel) {
  const names = numbered('c', model.commands.length)
  const commands = random.shuffled(model.commands).map(({ parameters, pre, post }, index) => {
    const clauses = [...random.shuffled(pre).map((each) => `  pre  ${each}`), ...post.map((each) => `  post ${each}`)]
    return `command ${names[index]}(${parameters}) {\n${clauses.join('\n')}\n}\n`
  })
  const cells = random.shuffled([...model.cells.rights])
  return `model Generated

@AR static  set R = { ${model.rights.join(', ')} }
@ES dynamic set S
@ES dynamic set O
@AR dynamic map acm(S, O) -> set R
${model.extra ?? ''}
${commands.join('\n')}
state {
  S = { ${model.subjects.join(', ')} }
  O = { ${model.objects.join(', ')} }
${cells.map(([cell, rights]) => `  acm(${cell}) = { ${rights.join(', ')} }`).join('\n')}
}

leak goal {
  ${model.leak}
}
`
}
