import type { WorkbenchEvent } from '../../../shared/api/bridge'
import type { ChannelInput, ChannelName, ChannelOutput } from '../../../shared/api/channels'
import type { RunOptions } from '../../../shared/api/question'
import type { Store } from '../../store/store'
import type { Jobs } from '../jobs'
import type { Policies } from '../policies'
import type { Runner } from '../runs/runner'

export interface Context {
  readonly store: Store
  readonly policies: Policies
  readonly runner: Runner
  readonly jobs: Jobs
  /** Emit `changed` after every write, and each window refreshes what it shows. */
  emit(event: WorkbenchEvent): void
}

export type Handler<Name extends ChannelName> = (
  input: ChannelInput<Name>,
  context: Context,
) => ChannelOutput<Name> | Promise<ChannelOutput<Name>>

/** The handlers of the channels named `Group.…`. */
export type Service<Group extends string> = { [Name in ChannelName & `${Group}.${string}`]: Handler<Name> }

/** A handler that changes stored data and has nothing to say. */
export function writing<Input>(
  write: (input: Input, context: Context) => unknown,
): (input: Input, context: Context) => Promise<null> {
  return async (input, context) => {
    await write(input, context)
    context.emit({ type: 'changed' })
    return null
  }
}

/** Such work stops itself in time and says what it has. It gets this long to open policies and to answer. */
const SPARE_SECONDS = 30

/** For work of many runs, which share the time that the options give. */
export function budgetOf(options: RunOptions): RunOptions {
  return { ...options, timeoutSeconds: options.timeoutSeconds + SPARE_SECONDS }
}
