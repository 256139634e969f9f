import type { Row } from '../../../shared/model/facts'
import type { Component } from '../../../shared/model/model'
import type { NameSet } from './name-set'

/** One place in a component's rows. */
export interface Slot {
  /** Its set's name, or its field's; numbered where that occurs twice. */
  readonly label: string
  readonly set: NameSet
}

/** A component that a table can fill. */
export interface Target {
  readonly name: string
  readonly shape: Component['shape']
  readonly slots: readonly Slot[]
  /** How many slots come before the values. A relation's value is its last slot. */
  readonly keyCount: number
  /** What the model gives it. A field with no value is an empty string. */
  readonly rows: readonly Row[]
}

/** All that a table is read against. */
export interface Schema {
  readonly targets: readonly Target[]
  readonly sets: readonly NameSet[]
}

/** Whether a cell of this slot may list several names. */
export function takesList({ shape, slots }: Target, slot: number): boolean {
  return (shape === 'relation' || shape === 'setMap') && slot === slots.length - 1
}

export function slotAt({ slots }: Target, slot: number): Slot {
  return slots[slot] as Slot
}

export function signatureOf({ name, shape, slots }: Target): string {
  return shape === 'set' ? name : `${name}(${slots.map(({ label }) => label).join(', ')})`
}
