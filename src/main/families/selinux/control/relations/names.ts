// The sets of control.acm, and the relations that say what a name stands for.

import type { Facts, Pattern, Row } from '../../../../../shared/model/facts'
import { distinct, lazy } from '../../../collections'
import { LazySet, listable } from '../../../views'
import { nameOf, type PolicyDb } from '../../binary/policy-db'
import type { Context } from '../../kernel/context-space'
import { anyContexts } from '../../kernel/setcon'
import { startsIn } from '../system'
import type { Viewing } from './view'

/** An alias is no member of `Type`, so that each type has one name. */
export function typeNamed({ types }: PolicyDb, name: string | undefined, isAttribute = false): number | undefined {
  const type = types.byName.get(name as string)
  return type && type.name === name && type.isAttribute === isAttribute ? type.value : undefined
}

export function nameViews({ judge, lister, focus }: Viewing): Record<string, Facts> {
  const { index, present } = judge.scenario
  const { db } = index
  const name = (type: number): string => nameOf(db.types, type)
  const printed = (contexts: readonly Context[]): string[] => distinct(contexts.map((each) => lister().names.of(each)))
  const process = (text: string | undefined): Context | undefined => {
    const context = judge.names.read(text)
    return context && present.has(context.type) ? context : undefined
  }
  const label = (text: string | undefined): Context | undefined => {
    const context = process(text)
    return context?.carries ? undefined : context
  }
  const labelsOf = (type: number): Context[] => lister().labels(type, () => true)
  const running = (): Context[] => lister().kernel.domains().flatMap(lister().kernel.running)
  // With enforcement off, a goal is at most one step away, so one context for each of their types, users and roles is enough.
  const anywhere = lazy(() => {
    const { kernel, locked } = lister()
    const near = locked.systemContext() ?? kernel.oneOfEachRole()[0]
    return near ? anyContexts(kernel, near, focus?.types ?? present.values()) : []
  })

  const subset = (isIn: (text: string | undefined) => unknown, list: () => Context[]): Facts => {
    const rows = lazy(() => printed(list()).map((each) => [each]))
    return { has: ([text]) => !!isIn(text), match: rows, estimate: () => present.size }
  }
  const typeMap = (read: typeof process, ofType: (type: number) => readonly Context[]): Facts => {
    const rows = ([text, typeName]: Pattern): Row[] => {
      const [context, type] = [read(text), typeNamed(db, typeName)]
      if (text !== undefined) return context ? [[text, name(context.type)]] : []
      return type === undefined || !present.has(type) ? [] : printed(ofType(type)).map((each) => [each, name(type)])
    }
    return listable(
      (row) => rows(row)[0]?.[1] === row[1],
      rows,
      ([text, type]) => (text !== undefined ? 0.5 : type !== undefined ? 4 : Number.POSITIVE_INFINITY),
    )
  }
  const memberships = ([typeName, attributeName]: Pattern): Row[] => {
    const [type, attribute] = [typeNamed(db, typeName), typeNamed(db, attributeName, true)]
    if (typeName === undefined)
      return attribute ? index.members(attribute).map((each) => [name(each), name(attribute)]) : []
    return type
      ? db.keysOf(type).flatMap((key) => (db.types.byValue[key]?.isAttribute ? [[typeName, name(key)]] : []))
      : []
  }
  const types = (isAttribute: boolean): Facts =>
    new LazySet(
      (text) => typeNamed(db, text, isAttribute) !== undefined,
      () => db.types.all.filter((type) => type.isAttribute === isAttribute).map((type) => type.name),
      isAttribute ? undefined : db.typeCount,
    )

  return {
    Context: new LazySet(
      (text) => !!process(text),
      () => {
        const { kernel, locked } = lister()
        return printed([...startsIn(lister()), ...kernel.domains().flatMap(locked.withRequests), ...anywhere()])
      },
      4 * present.size,
    ),
    Label: new LazySet(
      (text) => !!label(text),
      () => printed([...present.values().flatMap(labelsOf), ...running()]),
      4 * present.size,
    ),
    Type: types(false),
    Attribute: types(true),
    validContext: subset(process, anywhere),
    runnable: subset((text) => label(text) && judge.kernel.isFollowed(label(text) as Context), running),
    typeOf: typeMap(process, (type) => lister().kernel.possibleProcesses(type)),
    fileType: typeMap(label, labelsOf),
    hasAttribute: listable(
      (row) => memberships(row).some(([, attribute]) => attribute === row[1]),
      memberships,
      (pattern) =>
        pattern.every((each) => each === undefined) ? Number.POSITIVE_INFINITY : memberships(pattern).length,
    ),
  }
}
