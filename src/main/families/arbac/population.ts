// Which users of an ARBAC policy are interchangeable for one goal, and how few of them a run can need.

import { suppliedIndex, withCommands, withIndexedCommands } from '../../../shared/model/command-index'
import { FactList, type Facts } from '../../../shared/model/facts'
import { allTables, startRows, tableOf } from '../../../shared/model/lookup'
import type { Component, Model, Table } from '../../../shared/model/model'
import { roleSlicer } from './relevant-roles'
import type { ArbacFile } from './syntax'

export interface UserClasses {
  /** The users of one class can meet the goal in the same number of steps, or cannot. */
  readonly classes: readonly (readonly string[])[]
  /** The model with these users and all the others that their shortest runs can need. */
  modelFor(users: readonly string[]): Model
}

/** The users of a model that `buildModel` made of the file. A question may have cut or trusted some of it since. */
export class Population {
  private readonly users: readonly string[]
  private readonly userSet: Component
  private readonly ua: Table
  private readonly castOf: ReadonlyMap<string, number>
  private readonly relevantTo: ReturnType<typeof roleSlicer>

  constructor(
    private readonly file: ArbacFile,
    private readonly model: Model,
    private readonly trusted: ReadonlySet<string>,
  ) {
    const [, userSet, ua] = model.components as [Component, Component, Component]
    this.userSet = userSet
    this.ua = tableOf(ua)
    this.users = Array.from(startRows(model, tableOf(userSet)), ([user]) => user as string)
    this.castOf = new Map(file.casts.flatMap((cast, at) => cast.map(({ text }) => [text, at])))
    this.relevantTo = roleSlicer(file)
  }

  /**
   * Rules name no user, so users who start with the same relevant roles are interchangeable.
   *
   * Besides the user who meets the goal, a shortest run changes only users who then act as administrators. After its
   * last act such a user stays as it is, and can take over every later act in that role. So some shortest run has at
   * most one of them for each administrative role, and needs only those of their roles that bear on the administrative
   * ones. One more is kept of each such class, since the user with the goal may be among them. Ferrara, Madhusudan and
   * Parlato (2013) give the same bound for reachability.
   */
  classesFor(goalRoles: readonly number[]): UserClasses {
    const { roles, admins } = this.relevantTo(goalRoles)
    const administrators = this.groupedBy(this.relevantTo(admins).roles)
      .filter(([first]) => !this.trusted.has(first as string))
      .flatMap((users) => users.slice(0, admins.size + 1))
    // Where the hierarchy may be meant the other way round, a safe answer is checked with that reading too.
    const classes = this.groupedBy(this.file.reversible.length > 0 ? this.file.roles.all.keys() : roles)
    return { classes, modelFor: (users) => this.restrictedTo(new Set([...users, ...administrators])) }
  }

  private groupedBy(roles: Iterable<number>): string[][] {
    const held = new Map<string, string>()
    for (const role of roles) {
      for (const [user = ''] of this.factsOf(this.ua).match([undefined, this.file.roles.at(role).text])) {
        held.set(user, `${held.get(user) ?? ''} ${role}`)
      }
    }
    const classes = new Map<string, string[]>()
    for (const user of this.users) {
      const key = `${this.castOf.get(user) ?? ''}${this.trusted.has(user) ? '!' : ''}${held.get(user) ?? ''}`
      if (!classes.get(key)?.push(user)) classes.set(key, [user])
    }
    return [...classes.values()]
  }

  /** A run among some of the users is a run of the whole policy, since no rule asks about a third user. */
  private restrictedTo(kept: ReadonlySet<string>): Model {
    const { model, userSet } = this
    if (kept.size === this.users.length) return model
    const start = new Map(model.start)
    for (const table of allTables(model).filter(({ columns }) => columns[0] === userSet)) {
      const rows = [...kept].flatMap((user) => [...this.factsOf(table).match([user])])
      const isKept = (name: string, column: number): boolean => table.columns[column] !== userSet || kept.has(name)
      start.set(table, new FactList(rows.filter((row) => row.every(isKept))))
    }
    const index = suppliedIndex(model)
    return index ? withIndexedCommands({ ...withCommands(model, []), start }, index) : { ...model, start }
  }

  private factsOf(table: Table): Facts {
    return this.model.start.get(table) as Facts
  }
}
