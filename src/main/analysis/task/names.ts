import type { Input } from '../../../shared/model/model'
import { State } from '../../../shared/model/state'
import type { Atom } from '../core/atoms'
import type { Step } from '../solve/world'
import type { Task } from './task'

/** Gives created entities names that the model has never used, numbered in the order of their first mention. */
export class Names {
  private readonly created = new Map<Atom, string>()
  private count = 0

  constructor(
    private readonly task: Task,
    private readonly taken: ReadonlySet<string> = new Set(),
  ) {}

  input({ command, args }: Step): Input {
    const entries = command.parameters.map(({ name, set, isNew }, at) => {
      const atom = args[at] as Atom
      if (isNew && !this.created.has(atom)) this.created.set(atom, this.unused(set.name))
      return [name, this.of(atom)]
    })
    return { command: command.name, args: Object.fromEntries(entries) }
  }

  of(atom: Atom): string {
    return this.created.get(atom) ?? this.task.store.atoms.name(atom)
  }

  private unused(set: string): string {
    const name = `new_${set}_${++this.count}`
    return this.taken.has(name) || State.start(this.task.model).isUsed(name) ? this.unused(set) : name
  }
}
