import { memoize } from '../../collections'
import { type Context, type ContextSpace, keyOf } from '../kernel/context-space'
import { NO_RANGE } from '../rules/wording'

const CARRYING = ' with a request'

/** The members of the model's sets `Context` and `Label`. A search asks for the same few many times, so they are kept. */
export class ContextNames {
  private readonly names = new Map<number, string>()
  private readonly parsed = memoize((name: string) => this.parse(name))

  constructor(private readonly contexts: ContextSpace) {}

  of(context: Context): string {
    const key = keyOf(context, this.contexts.db) * 2 + (context.carries ? 1 : 0)
    let name = this.names.get(key)
    if (name === undefined) {
      name = this.contexts.print(context) + (context.carries ? CARRYING : '')
      this.names.set(key, name)
    }
    return name
  }

  /** Nothing for a name that is no valid context of this space. */
  read(name: string | undefined): Context | undefined {
    return name === undefined ? undefined : this.parsed(name)
  }

  private parse(name: string): Context | undefined {
    const { contexts } = this
    const carries = name.endsWith(CARRYING)
    const [user, role, type, ...range] = (carries ? name.slice(0, -CARRYING.length) : name).split(':')
    const plain = contexts.read([user, role, type, range.length > 0 ? range.join(':') : NO_RANGE])
    const context = plain && carries ? { ...plain, carries } : plain
    return context && contexts.isValid(context) && this.of(context) === name ? context : undefined
  }
}
