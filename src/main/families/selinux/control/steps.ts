import type { WitnessStep } from '../../../../shared/api/result'
import type { Derivation, Taken } from '../../../../shared/model/growth'
import type { Input } from '../../../../shared/model/model'
import type { Context, ContextSpace } from '../kernel/context-space'
import type { ControlCommand } from '../questions/scenario'
import { NO_RANGE } from '../rules/wording'
import type { Code } from './attacks'
import type { ControlMove } from './moves'
import type { Asset } from './system'

/** An input of control.acm. Which parts it has depends on the command. */
export interface ControlStep {
  readonly command: ControlCommand
  readonly from?: Context
  readonly file?: Context
  readonly victim?: Context
  readonly to?: Context
  readonly code?: Code
  readonly source?: Context
}

const CARRYING = ' with a request'
const CONTEXT_PARTS = ['from', 'file', 'victim', 'to', 'source'] as const

export function takes({ command, code }: Pick<ControlStep, 'command' | 'code'>): NonNullable<WitnessStep['takes']> {
  return code === 'flaw' ? 'exploit' : command === 'await' || command === 'ptrace' ? 'victim' : 'nothing'
}

/** A member of the model's sets `Context` and `Label`. */
export function contextName(contexts: ContextSpace, context: Context): string {
  return contexts.print(context) + (context.carries ? CARRYING : '')
}

/** Nothing for a name that is no valid context of this space. */
export function readContext(contexts: ContextSpace, name: string | undefined): Context | undefined {
  if (name === undefined) return undefined
  const carries = name.endsWith(CARRYING)
  const [user, role, type, ...range] = (carries ? name.slice(0, -CARRYING.length) : name).split(':')
  const plain = contexts.read([user, role, type, range.length > 0 ? range.join(':') : NO_RANGE])
  const context = plain && carries ? { ...plain, carries } : plain
  return context && contexts.isValid(context) && contextName(contexts, context) === name ? context : undefined
}

export function inputOf(contexts: ContextSpace, step: ControlStep): Input {
  const named = CONTEXT_PARTS.flatMap((part) => (step[part] ? [[part, contextName(contexts, step[part])]] : []))
  return { command: step.command, args: { ...Object.fromEntries(named), ...(step.code && { code: step.code }) } }
}

/** For an input that the model has accepted. */
export function readStep(contexts: ContextSpace, { command, args }: Input): ControlStep {
  const parts = CONTEXT_PARTS.map((part) => [part, readContext(contexts, args[part])])
  return { ...Object.fromEntries(parts), command, code: args.code }
}

export function typesIn(step: ControlStep): number[] {
  return CONTEXT_PARTS.flatMap((part) => step[part]?.type ?? [])
}

export function stepsOf(derivation: Derivation<Asset, ControlMove>): ControlStep[] {
  let actor: Context | undefined
  return derivation.moves().flatMap((taken): ControlStep[] => {
    const step = stepOf(taken, actor)
    actor = step?.from ?? actor
    return step ? [step] : []
  })
}

/** `switcher` has switched enforcement off, and so takes the step after that. Nothing for a move that is no step. */
export function stepOf(
  { from: asset, move, using }: Omit<Taken<Asset, ControlMove>, 'price'>,
  switcher?: Context,
): ControlStep | undefined {
  const { command, code, gives, victim } = move
  if (!command) return undefined
  const to = gives.kind === 'process' ? gives.context : undefined
  const planted = contextOf(using[0])
  const file = move.file ?? planted
  if (command === 'await') return { command, file, victim, to, code }
  const source = command === 'execve' ? (planted ?? file) : undefined
  const label = file && command === 'load_module' ? { ...file, carries: undefined } : file
  return { command, from: contextOf(asset) ?? switcher, file: label, to, code, source }
}

function contextOf(asset: Asset | undefined): Context | undefined {
  return asset && 'context' in asset ? asset.context : undefined
}

export function switchesOff({ command }: ControlStep): boolean {
  return command === 'setenforce' || command === 'load_policy' || command === 'load_module'
}
