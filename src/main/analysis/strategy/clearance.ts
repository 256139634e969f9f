import type { Budget } from '../core/budget'
import { counted } from '../core/wording'
import type { Cleared } from '../proofs/finding'

/** The best that any method has shown about short leaks, for a run that ends without a verdict. */
export class Clearance {
  unlimited: Cleared = { steps: 0 }
  limited?: Cleared

  constructor(private readonly budget: Budget) {}

  note(cleared: Cleared | undefined): void {
    if (!cleared || cleared.steps <= this.unlimited.steps) return
    if (cleared.created === undefined) this.unlimited = cleared
    else this.limited = cleared
    this.budget.covered.set('cleared', () => this.describe())
  }

  private describe(): string {
    const { unlimited, limited } = this
    const upTo = ({ steps }: Cleared): string => `No leak takes ${counted(steps, 'step')} or fewer`
    const sentences = unlimited.steps > 0 ? [`${upTo(unlimited)}.`] : []
    if (limited?.created !== undefined && limited.steps > unlimited.steps)
      sentences.push(`${upTo(limited)} if no command creates entities more than ${counted(limited.created, 'time')}.`)
    return sentences.join(' ')
  }
}
