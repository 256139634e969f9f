// The relations of control.acm for the permissions that change the rules themselves.

import type { Context } from '../../kernel/context-space'
import type { Attacks } from '../attacks'
import { firstOf } from '../calls'
import { moduleTypes, type SecurityPower } from '../powers'
import type { ControlSystem } from '../system'
import type { Parts, Relation } from './view'

export function mayUse(power: SecurityPower): Relation {
  return {
    columns: ['from'],
    holds: (attacks, { from }) => attacks.power(from, power),
    listings: [
      {
        finds: 'from',
        estimate: (attacks) => attacks.holdersOf(power).length,
        rows: (attacks, _, { withRequests }) =>
          attacks
            .holdersOf(power)
            .flatMap(withRequests)
            .flatMap((from) => (attacks.power(from, power) ? { from } : [])),
      },
    ],
  }
}

/** A module from memory needs nothing else, so where that is allowed, no file is listed. Of flawed ones, one is enough. */
function modules(attacks: Attacks, from: Context, code: Parts['code'], system: ControlSystem): Context[] {
  const { kernel } = attacks
  const loads = (file: Context): Context | undefined => attacks.loadModule(from, file, code) && file
  if (code === 'program') return moduleTypes(kernel, from).flatMap((type) => system.labels(type, loads))
  const file =
    code === 'memfd'
      ? loads({ ...from, carries: undefined })
      : firstOf(moduleTypes(kernel, from), (type) => firstOf(kernel.disk.files(type), loads))
  return file ? [file] : []
}

export const mayLoadModule: Relation = {
  columns: ['from', 'file', 'code'],
  holds: (attacks, { from, file, code }, system) =>
    code === 'program'
      ? system.withLabel(file, (label) => attacks.loadModule(from, label, code))
      : attacks.loadModule(from, file, code),
  listings: [
    {
      by: 'from',
      finds: 'file',
      estimate: () => 1,
      rows: (attacks, { from, code }, _, system) => modules(attacks, from, code, system).map((file) => ({ file })),
    },
    {
      finds: 'from',
      estimate: (attacks) => attacks.holdersOf('sys_module').length,
      rows: (attacks, { code }, { withRequests }, system) =>
        attacks
          .holdersOf('sys_module')
          .flatMap(withRequests)
          .flatMap((from) => modules(attacks, from, code, system).map((file) => ({ from, file }))),
    },
  ],
}
