// Which moves a policy's authors mean to allow. A route is expected only if each of its moves is.

import type { Actor } from '../../actors'
import { lazy, memoize, memoizeByNumber } from '../../collections'
import { nameOf } from '../binary/policy-db'
import type { Scenario } from '../questions/scenario'
import { rolesOfType } from '../rules/contexts'
import { Grants } from '../rules/grants'
import { ADMINISTRATORS, LOGIN_USER, SYSTEM, typesMatching, UNCONFINED } from './domains'
import { type Job, jobOf } from './jobs'
import type { Move } from './moves'
import { HASHES } from './targets'

/** The attributes by which the reference policy's constraints let a process change its user or role. */
const CHANGES_USER = /^(can_change_process_(identity|role)|login_pgm)$/
/** For policies without those attributes. */
const LOGIN_PROGRAMS = /^((sshd|(local_|remote_)?login|sulogin|newrole)_t|(dropbear|sshd|login)\.subj)$/
const LOGIN_PROMPTS = /^(getty|kmscon|telnetd|rlogind|cockpit_ws)_t$|^rc(dropbear|sshd)\.subj$/
const SESSIONS = /^(userdomain|unconfined_t|sys\.subj)$/
const STARTS_SCRIPTS = /^(can_system_change|init_run_all_scripts_domain|run_init_t|crond_t)$/
const SCRIPTS = /^(initrc|rpm_script|dpkg_script)_t$/
const SERVICE_MANAGERS = /^(system_dbusd|system_cronjob|crond|inetd|tcpd|run_init|svc_(run|start))_t$/
const SCHEDULERS = /^(cron_source_domain|crond_t)$/
const SCHEDULED = /^(cron_job_domain|\w*cronjob_t)$/
/** They set a service's context themselves, with no `type_transition`. */
const LAUNCHERS = /^((sys|pod)_containerd|sandboxd)_t$/
const HELPER = /_(unconfined|script|plugin|custom)_|^unconfined_.+_plugin_t$/
const RELABELLERS = /^(setfiles|restorecond)_t$/

const STARTS_SESSIONS = 'a login program starts sessions'
/** The reason of a move that is expected, and says nothing of why the whole route is. */
const ORDINARY = 'it starts a program that it is meant to start'

function stemOf(name: string): string {
  return name.replace(/^unconfined_/, '').split('_')[0] as string
}

export class Expectations {
  private readonly actors: ReadonlyMap<string, Actor>
  private readonly matching = memoize((pattern: RegExp) => typesMatching(this.scenario.index, pattern))
  /** The domains that a type enters by a `type_transition`. */
  private readonly startedBy = memoize((type: number) => {
    const { db, typeTransitions } = this.scenario.index
    return new Set([...typeTransitions(type).values()].flat().map((rule) => db.rules.data[rule] as number))
  })
  /** They may change a process's user or role, and check passwords by themselves or through a helper. */
  private readonly loginPrograms = lazy(() => {
    const { index, booleans } = this.scenario
    const changing = this.matching(CHANGES_USER)
    if (changing.size === 0) return this.matching(LOGIN_PROGRAMS)
    const read = new Grants(index, booleans, 'file', 'read')
    const hashes = [...this.matching(HASHES)]
    const checks = (type: number): boolean =>
      hashes.length === 0 ||
      hashes.some((file) => read.targets(type).has(file)) ||
      [...this.startedBy(type)].some((to) => jobOf(this.name(to), 'hashes-read')?.isFor === 'users and services')
    return new Set([...changing].filter(checks))
  })
  /** Such as `sysadm_screen_t`: it is named for a user's domain, and the system's role may not run it. */
  private readonly isSessionProgram = memoizeByNumber((type: number): boolean => {
    const { db } = this.scenario.index
    const user = this.userOf(type)
    const system = db.initialContexts.kernel?.role
    return !!user && this.isSession(user) && rolesOfType(db, type).every(({ value }) => value !== system)
  })
  /** By the id of a target, and then by type. */
  private readonly jobs = memoize((target: string) =>
    memoize((type: number): Job | undefined => {
      const checksPasswords = target === 'hashes-read' && this.loginPrograms().has(type)
      return checksPasswords ? { noun: 'a login program' } : jobOf(this.name(type), target)
    }),
  )

  constructor(
    private readonly scenario: Scenario,
    actors: readonly Actor[],
  ) {
    this.actors = new Map(actors.map((actor) => [actor.name, actor]))
  }

  /** Whether to run in it is to have everything, so that what follows on a route is no cause. */
  isPowerful(type: number): boolean {
    return !!this.actor(type)?.isPrivileged || this.scenario.index.db.permissive.has(type)
  }

  isLoginUser(type: number): boolean {
    return this.actor(type)?.exposure === LOGIN_USER
  }

  /** It is part of an administrator's session, so whatever else it can do, the administrator can. */
  isAdministratorsProgram(type: number): boolean {
    return this.isSessionProgram(type) && this.isPowerful(this.userOf(type) as number)
  }

  /** Why a domain is meant to have a target, given by its id. */
  ofHolding(type: number, target: string): string | undefined {
    const job = this.jobs(target)(type)
    return job && `it is ${job.noun}`
  }

  /** The commands of control.acm that it is a domain's job to use. */
  commandsOf(type: number): string[] {
    return [
      ...(this.is(type, RELABELLERS) ? ['await'] : []),
      ...(this.jobs('modules')(type) ? ['load_module'] : []),
      ...(this.jobs('load_policy')(type) ? ['load_policy'] : []),
    ]
  }

  /** `target` is the id of the one that the domain entered has, where the route ends there. */
  ofMove(move: Move, target?: string): string | undefined {
    const { from, to, kind } = move
    if (kind === 'await' && this.is(from, RELABELLERS)) return 'it is a tool that relabels files'
    if (this.is(from, LOGIN_PROMPTS) && this.loginPrograms().has(to) && this.isByDefault(move)) return STARTS_SESSIONS
    const job = target === undefined || this.isPowerful(to) ? undefined : this.jobs(target)(to)
    if (job) return this.runsTool(move, job)
    if (this.actor(from)?.isUntrusted) return undefined
    if (move.file !== undefined || kind === 'ptrace' || kind === 'other') return undefined
    if (this.loginPrograms().has(from) && (this.isSession(to) || this.isSessionProgram(to))) return STARTS_SESSIONS
    if (this.isSession(to)) return this.startsSession(move)
    const reason = this.startsService(move)
    if (reason || !this.isByDefault(move)) return reason
    if (this.isPowerful(to)) return this.startsHelper(move)
    if (this.loginPrograms().has(to)) return undefined
    // Any other domain that starts a manager gains all that the manager is trusted with.
    return [STARTS_SCRIPTS, SERVICE_MANAGERS, LAUNCHERS, RELABELLERS].some((each) => this.is(to, each)) ||
      this.isSessionProgram(to)
      ? undefined
      : ORDINARY
  }

  private runsTool(move: Move, { noun, isFor }: Job): string | undefined {
    const { exposure, isUntrusted } = this.actor(move.from) ?? {}
    if (this.is(move.from, LAUNCHERS)) return this.startsService(move)
    const isMeant = this.isLoginUser(move.from)
      ? !!isFor
      : !exposure || (!isUntrusted && isFor === 'users and services')
    return isMeant && this.isByDefault(move) ? `it runs ${noun}` : undefined
  }

  private startsSession({ from, to }: Move): string | undefined {
    const isOwn = this.userOf(from) === to && this.isSessionProgram(from)
    return isOwn && this.startedBy(from).has(to) ? 'a program of a session starts its own user’s commands' : undefined
  }

  private startsService(move: Move): string | undefined {
    const { from, to, kind } = move
    if (this.is(from, STARTS_SCRIPTS) && this.is(to, SCRIPTS)) return 'a service manager runs init scripts'
    if (this.is(from, SCHEDULERS) && this.is(to, SCHEDULED)) return 'a scheduler starts jobs'
    const isManaged = this.is(from, LAUNCHERS)
      ? kind === 'setcon' || kind === 'flaw'
      : this.is(from, SERVICE_MANAGERS) && this.isByDefault(move)
    return isManaged && (!this.is(to, SYSTEM) || this.is(to, SCRIPTS)) ? 'a service manager starts services' : undefined
  }

  /** The helper has a program of its own, and the service shares its name or starts its confined siblings too. */
  private startsHelper({ from, to }: Move): string | undefined {
    const { index } = this.scenario
    const { rules } = index.db
    const name = this.name(to)
    if (!this.is(to, UNCONFINED)) return undefined
    if (jobOf(name, 'modules')) return this.actor(from)?.exposure ? undefined : 'it runs a module loader'
    const isRelated = (type: number): boolean => stemOf(this.name(type)) === stemOf(name) && !this.isPowerful(type)
    const isOwnProgram = (rule: number): boolean =>
      index.typeTransitionsOn(rules.target[rule] as number).every((other) => rules.data[other] === to)
    const isHelper =
      HELPER.test(name) &&
      index.typeTransitionsInto(to).every((rule) => rules.source[rule] !== from || isOwnProgram(rule)) &&
      [from, ...this.startedBy(from)].some(isRelated)
    return isHelper ? 'a service starts its own helper, which is unconfined on purpose' : undefined
  }

  /** The policy itself names the domain for a program whose code the caller cannot supply. */
  private isByDefault({ kind, from, to }: Move): boolean {
    return kind === 'flaw' && this.startedBy(from).has(to)
  }

  private isSession(type: number): boolean {
    return this.isLoginUser(type) || this.is(type, ADMINISTRATORS) || this.is(type, SESSIONS)
  }

  private userOf(type: number): number | undefined {
    return this.scenario.index.db.types.byName.get(`${this.name(type).split('_')[0]}_t`)?.value
  }

  private is(type: number, pattern: RegExp): boolean {
    return this.matching(pattern).has(type)
  }

  private actor(type: number): Actor | undefined {
    return this.actors.get(this.name(type))
  }

  private name(type: number): string {
    return nameOf(this.scenario.index.db.types, type)
  }
}
