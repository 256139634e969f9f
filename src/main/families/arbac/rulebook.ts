import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import type { Switch } from '../../../shared/api/repair'
import type { WitnessStep } from '../../../shared/api/result'
import type { Model } from '../../../shared/model/model'
import { type Posing, poseLeak } from '../named-leaks'
import type { Problem } from '../policy'
import { ChangeList, type Differences, type Evidence, type Finding, joinSwitches, type Rulebook } from '../rulebook'
import { factsAskedFor } from '../start-facts'
import { usersNamed } from './actors'
import { readQuestion } from './asking'
import { buildModel, copiesOf } from './build-model'
import { ruleOf } from './commands'
import { canonical, HOW_TO_WRITE, printAssignment, printGoal, printRule, roleOf, withEntries } from './entries'
import { remedyOf } from './remedy'
import { spelling } from './scanner'
import type { ArbacFile } from './syntax'

const COSTS = { assign: 1, onlyAssign: 2, revoke: 2, assignment: 2.5 }

/** The entries of an ARBAC policy. Unlike the names of its commands, their text stays the same from one revision to the next. */
export class ArbacRulebook implements Rulebook {
  readonly remedy = remedyOf
  private addedKey = ''
  private extended?: ArbacRulebook
  private known?: Map<string, string>
  /** For each role, how many rules give it. */
  private waysTo?: Int32Array

  constructor(
    readonly file: ArbacFile,
    readonly model: Model,
  ) {}

  /** The rulebook with the entries that the question adds. */
  under({ addRules = [] }: Question): ArbacRulebook {
    const key = addRules.join('\n')
    if (key === this.addedKey) return this
    if (this.extended?.addedKey !== key) {
      const file = withEntries(this.file, addRules)
      this.extended = new ArbacRulebook(file, buildModel(file, this.model.name))
      this.extended.addedKey = key
    }
    return this.extended
  }

  pose(question: Question): Problem {
    const book = this.under(question)
    const { rest, leakIn } = readQuestion(book.file, book.model, question)
    return poseLeak(book.model, rest, { leakIn, ...book.posing(question) })
  }

  posing({ cutRules }: Question): Posing {
    return {
      edit: () => this.without(cutRules),
      performersNamed: (name) => usersNamed(this.file, name).flatMap((user) => copiesOf(this.file, user)),
    }
  }

  has(rule: string): boolean {
    return this.entries().has(canonical(rule))
  }

  /** The model of the file without these entries. Commands keep their names. */
  without(rules: readonly string[] = []): Model {
    if (rules.length === 0) return this.model
    const { file } = this
    const absent = rules.find((rule) => !/^\s*(CA|CR|UA)\b/i.test(rule) || !this.has(rule))
    if (absent !== undefined) {
      throw new InputError(`The policy has no entry "${absent}". ${HOW_TO_WRITE}`)
    }
    const gone = new Set(rules.map(canonical))
    const assignments = file.assignments.filter(([user, role]) => !gone.has(printAssignment(user.text, role.text)))
    const model =
      assignments.length < file.assignments.length ? buildModel({ ...file, assignments }, this.model.name) : this.model
    const targets = new Set([...gone].map(roleOf))
    const isGone = (command: string): boolean =>
      targets.has(command.slice(command.indexOf('_') + 1, command.lastIndexOf('_'))) && gone.has(this.identify(command))
    return { ...model, commands: model.commands.filter(({ name }) => !isGone(name)) }
  }

  switches(finding: Finding): Switch[] {
    const book = this.under(finding.question)
    if (book !== this) return book.switches(finding)
    const { witness = [] } = finding
    const rules = witness.map(
      ({ command }, step): Switch => ({
        kind: 'rule',
        name: this.entryOf(command),
        steps: [step],
        ...this.weigh(command),
      }),
    )
    const cut = new Set(finding.question.cutRules?.map(canonical))
    const assignments = this.assignmentsAskedFor(finding)
      .filter(({ name }) => this.has(name) && !cut.has(name))
      .map(({ name, user, role }): Switch => {
        const relies = ({ because }: WitnessStep): boolean => because.includes(`(${user}, ${role}) in ua`)
        const steps = witness.flatMap((step, index) => (relies(step) ? index : []))
        const breadth = `${user} loses all that ${role} may do, not only this.`
        return {
          kind: 'rule',
          name,
          steps: steps.length > 0 ? steps : [witness.length],
          cost: COSTS.assignment,
          breadth,
        }
      })
    return joinSwitches([...rules, ...assignments])
  }

  changesSince(older: this, before: Evidence, after: Evidence, limit: number): Differences {
    const used = new Set([...older.entriesUsed(before), ...this.entriesUsed(after)])
    const only = (book: this, other: this) => [...book.entries()].filter(([key]) => !other.entries().has(key))
    const sides = { removed: only(older, this), added: only(this, older) }
    // An edited rule is one entry removed and another added, for the same role.
    const subject = (key: string): string => (key.startsWith('UA') ? key : `${key.slice(0, 2)} ${roleOf(key)}`)
    const edited = new Set(
      [...sides.removed, ...sides.added].filter(([key]) => used.has(key)).map(([key]) => subject(key)),
    )
    const changes = new ChangeList(limit)
    for (const op of ['removed', 'added'] as const) {
      for (const [key, text] of sides[op]) changes.note(op, edited.has(subject(key)), () => ({ text }))
    }
    return changes.result()
  }

  private entriesUsed({ findings }: Evidence): string[] {
    return findings
      .filter(({ witness }) => witness)
      .flatMap((finding) => [
        ...(finding.witness ?? []).map(({ command }) => this.under(finding.question).identify(command)),
        ...this.assignmentsAskedFor(finding).map(({ name }) => name),
        ...this.goals().filter((_, index) => this.model.leaks[index]?.name === finding.question.leak),
      ])
  }

  private assignmentsAskedFor(finding: Finding): { name: string; user?: string; role?: string }[] {
    const commands = new Set(finding.witness?.map(({ command }) => command))
    const { model, leak } = this.pose(finding.question)
    return factsAskedFor(
      { model: { ...model, commands: model.commands.filter(({ name }) => commands.has(name)) }, leak },
      finding,
    )
      .filter(({ table }) => table.component.name === 'ua')
      .map(({ row: [user = '', role = ''] }) => ({ name: printAssignment(user, role), user, role }))
  }

  private weigh(command: string): Pick<Switch, 'cost' | 'breadth'> {
    const { canAssign, roles } = this.file
    const { action, rule } = ruleOf(this.file, command)
    const [admin, role] = [rule.admin, rule.target].map((each) => roles.at(each).text)
    if (action === 'revoke')
      return { cost: COSTS.revoke, breadth: `${admin} can then no longer take ${role} from anyone by this rule.` }
    if (!this.waysTo) {
      const ways = new Int32Array(roles.all.length)
      canAssign.forEach(({ target }) => void (ways[target] as number)++)
      this.waysTo = ways
    }
    if (this.waysTo[rule.target] !== 1) return { cost: COSTS.assign }
    const breadth = `No other rule gives ${role}, so nobody could be given it. A stricter precondition may be enough.`
    return { cost: COSTS.onlyAssign, breadth }
  }

  identify(command: string): string {
    return canonical(this.entryOf(command))
  }

  private entryOf(command: string): string {
    const { action, rule } = ruleOf(this.file, command)
    return printRule(this.file, action === 'revoke' ? 'CR' : 'CA', rule)
  }

  private goals(): string[] {
    return this.file.goals.map(printGoal)
  }

  /** Every entry's text, by its canonical form. */
  private entries(): Map<string, string> {
    if (this.known) return this.known
    const { roles, users, assignments, newcomers, hierarchy, exclusions, canAssign, canRevoke } = this.file
    const plain = [
      ...roles.all.filter(({ declared }) => declared).map(({ text }) => `Roles ${text}`),
      ...users.all.map(({ text }) => `Users ${text}`),
      ...[...newcomers].map(([user, held]) => `Newusers <${user.text},${held.map(({ text }) => text).join('&')}>`),
      ...assignments.map(([user, role]) => printAssignment(user.text, role.text)),
      ...hierarchy.map(([senior, junior]) => `Hierarchy <${spelling(senior.text)},${spelling(junior.text)}>`),
      ...exclusions.map(
        (pair) =>
          `SMER <${pair
            .map(({ text }) => spelling(text))
            .sort()
            .join(',')}>`,
      ),
      ...this.goals(),
    ]
    const known = new Map(plain.map((text) => [text, text]))
    for (const [section, rules] of [
      ['CR', canRevoke],
      ['CA', canAssign],
    ] as const) {
      rules.forEach((rule) => {
        const text = printRule(this.file, section, rule)
        known.set(rule.condition.length > 1 ? canonical(text) : text, text)
      })
    }
    this.known = known
    return known
  }
}
