// The relations of control.acm between processes and planted files. `ControlSystem.labels` says which labels are listed.

import { lazy } from '../../../collections'
import { type Context, isSame } from '../../kernel/context-space'
import type { Permission } from '../../kernel/permission'
import type { Attacks } from '../attacks'
import type { Parts, Relation } from './view'

export const plantStep: Relation = {
  columns: ['from', 'file', 'code'],
  holds: (attacks, { from, file, code }, system) =>
    attacks.planting.mayPlant(from.type, file.type, code) &&
    system.withLabel(file, (label) => attacks.plant(from, label, code)),
  listings: [
    {
      by: 'from',
      isStep: true,
      finds: 'file',
      estimate: ({ planting }, { from }) => planting.mostTypesFor(from.type),
      rows: (attacks, { from, code }, { wants }, system) =>
        attacks.planting
          .typesFor(from.type, code)
          .flatMap((type) => system.labels(type, (file) => attacks.plant(from, file, code), wants))
          .map((file) => ({ file })),
    },
    {
      by: 'file',
      finds: 'from',
      estimate: (attacks, { file }) => attacks.contextCount(attacks.planting.plantersOf(file.type)),
      rows: (attacks, { file, code }, { withRequests }, system) => {
        const rows: Partial<Parts>[] = []
        for (const type of attacks.planting.plantersOf(file.type))
          for (const from of withRequests(type))
            if (plantStep.holds(attacks, { from, file, code } as Parts, system)) rows.push({ from })
        return rows
      },
    },
  ],
}

/** A check of a process on a planted file. A greater `weight` puts the listing of a process's files later in a join. */
function checkOnFile(
  permissionOf: (attacks: Attacks) => Permission,
  passes: (attacks: Attacks, process: Context, file: Context) => unknown,
  weight = 1,
): Relation {
  return {
    columns: ['to', 'file'],
    holds: (attacks, { to, file }, system) =>
      permissionOf(attacks).targets(to.type).has(file.type) &&
      system.withLabel(file, (label) => passes(attacks, to, label) || undefined),
    listings: [
      {
        by: 'to',
        finds: 'file',
        estimate: (attacks, { to }) => permissionOf(attacks).targets(to.type).size * weight,
        rows: (attacks, { to }, { wants }, system) =>
          permissionOf(attacks)
            .targets(to.type)
            .shared(system.scenario.present)
            .flatMap((type) => system.labels(type, (file) => passes(attacks, to, file), wants))
            .map((file) => ({ file })),
      },
      {
        by: 'file',
        finds: 'to',
        estimate: (attacks, { file }) => attacks.contextCount(permissionOf(attacks).sources(file.type)),
        rows: (attacks, { file }, { candidates }, system) =>
          permissionOf(attacks)
            .sources(file.type)
            .flatMap(candidates)
            .filter((to) => system.withLabel(file, (label) => passes(attacks, to, label) || undefined))
            .map((to) => ({ to })),
      },
    ],
  }
}

export const entrypoint = checkOnFile(
  ({ kernel }) => kernel.disk.entrypoint,
  ({ kernel }, process, file) => kernel.disk.entrypoint.allows(process, file, []),
)

export const mayMap = checkOnFile(
  ({ kernel }) => kernel.disk.execute,
  (attacks, process, library) => attacks.mapLibrary(process, library),
  // Every process maps some libraries, and few may be started with one preloaded, so that is the better thing to ask first.
  8,
)

/** Of the victims that lead from one file to one context, one is listed: no command asks anything else of it. */
export const awaitStep: Relation = {
  columns: ['file', 'victim', 'to', 'code'],
  holds: (attacks, { file, victim, to, code }, system) =>
    code === attacks.awaitCode(file.type, victim.type, to.type) &&
    system.withLabel(file, (label) => attacks.await(label, victim, to)),
  listings: [
    {
      by: 'file',
      finds: 'to',
      estimate: ({ kernel }, { file }) => kernel.scenario.index.typeTransitionsOn(file.type).length,
      rows: (attacks, { file, code }, { wants }, system) => {
        const { defaults, scenario } = attacks.kernel
        const rows = new Map<string, Partial<Parts>>()
        for (const victim of attacks.victimsIn(scenario.index.typeTransitionsOn(file.type))[code] ?? []) {
          const results = (label: Context): undefined => {
            for (const { context: to } of defaults.contexts(victim, label)) {
              const name = system.names.of(to)
              if (!rows.has(name) && wants(to) && awaitStep.holds(attacks, { file, victim, to, code } as Parts, system))
                rows.set(name, { victim, to })
            }
          }
          if (defaults.usesFileLabel) system.withLabel(file, results)
          else results(file)
        }
        return [...rows.values()]
      },
    },
    {
      by: 'to',
      finds: 'file',
      estimate: (attacks, { to }) => attacks.rulesInto(to.type).size,
      rows: (attacks, { to, code }, { wants }, system) => {
        const { defaults } = attacks.kernel
        return [...attacks.rulesInto(to.type)].flatMap(([type, rules]) => {
          const all = attacks.victimsIn(rules)[code] ?? []
          if (all.length === 0 || system.labels(type, () => true, wants).length === 0) return []
          const leadsThere = (victim: Context): boolean =>
            victim.user === to.user &&
            defaults.contexts(victim, { ...to, type }).some(({ context }) => isSame(context, to))
          const first = defaults.usesFileLabel ? 0 : all.findIndex(leadsThere)
          if (first < 0) return []
          const others = lazy(() =>
            all.slice(first + 1).filter((victim) => defaults.usesFileLabel || leadsThere(victim)),
          )
          const victimOf = (file: Context): Context | undefined => {
            const starts = (victim: Context): unknown => attacks.await(file, victim, to)
            return starts(all[first] as Context) ? all[first] : others().find(starts)
          }
          return system
            .labels(type, victimOf, wants)
            .map((file) => ({ file, victim: system.withLabel(file, victimOf) }))
        })
      },
    },
  ],
}
