// Models of the size of an organisation: thousands of users, nested groups, grants to anyone, revocation and creation.
// The bulk is random, and is kept apart from what is guarded, so each model is safe. Its flawed form differs in one place.

import { numbered, type Random, seeded, times } from './random'

export interface OrganisationOptions {
  kind: keyof typeof KINDS
  users: number
  safe: boolean
  seed?: number
}

interface Setting {
  random: Random
  users: string[]
  /** Names for something of which there is one for so many users. */
  onePer(prefix: string, users: number): string[]
  safe: boolean
}

const list = (...items: (string | string[])[]) => `{ ${[...new Set(items.flat())].join(', ')} }`
const row = (...names: string[]) => `(${names.join(', ')})`

/** Each name but the first few lies below an earlier one. */
const forest = (random: Random, names: string[], roots: number) =>
  names.slice(roots).map((name, at) => row(name, names[random.below(roots + at)]))

/** For each of the names, so many rows with random members of the other columns. */
const spread = (random: Random, names: string[], each: number, ...columns: string[][]) =>
  names.flatMap((name) => times(each, () => row(name, ...columns.map((column) => random.pick(column)))))

const DIRECTORY_STEPS = `define mayChange(u: User, p: Principal) = exists q: Principal | (u, q) in member* and (q, p) in controls
command join(by: Owned, p: Principal, g: Group) { pre mayChange(by, g)  post add (p, g) to member }
command leave(by: Owned, p: Principal, g: Group) { pre mayChange(by, g)  post remove (p, g) from member }
command delegate(by: Owned, q: Principal, p: Principal) { pre mayChange(by, p)  post add (q, p) to controls }
command reset(by: Owned, u: User) { pre mayChange(by, u)  post add u to Owned }
command breach(by: Owned, h: Host) { pre exists g: Group | (by, g) in member+ and (g, h) in localAdmin  post add h to Breached }
command dump(h: Breached, u: User) { pre (h, u) in session  post add u to Owned }
leak domain { exists u: Owned | (u, admins) in member+ }`

/** A domain in two tiers, each large and tangled. The guarded tier controls the other, and nothing leads back. */
function tiers({ random, users, onePer, safe }: Setting) {
  const [groups, hosts] = [onePer('g', 8), onePer('h', 4)]
  const [open, guarded] = [0, 1].map((tier) => {
    const [u, g, h] = [users, groups, hosts].map((names) => names.filter((_, at) => at % 2 === tier))
    return {
      u,
      g,
      h,
      member: [...forest(random, g, g.length >> 3), ...spread(random, u, 1, g)],
      controls: [...spread(random, g.slice(0, g.length >> 2), 1, g), ...spread(random, g, 1, u)],
      localAdmin: h.map((host) => row(random.pick(g), host)),
      session: spread(random, h, 1, u),
    }
  })
  const both = (table: 'member' | 'controls' | 'localAdmin' | 'session') => [...open[table], ...guarded[table]]
  const flaw = safe ? [] : row(open.h[0], guarded.u[0])
  return `set Principal
static set User within Principal = ${list(users, 'temp')}
static set Group within Principal = ${list(groups, 'admins')}
static set Host = ${list(hosts)}
set Owned within User = { temp }
set Breached within Host
relation member(Principal, Group) = ${list(both('member'), row('temp', open.g.at(-1)), row(guarded.u[0], guarded.g.at(-1)))}
relation controls(Principal, Principal) = ${list(both('controls'), spread(random, guarded.g.slice(0, 20), 1, open.g), row(guarded.g.at(-1), guarded.g[0]), row(guarded.g[0], 'admins'))}
relation localAdmin(Group, Host) = ${list(both('localAdmin'), row(open.g.at(-1), open.h[0]))}
relation session(Host, User) = ${list(both('session'), flaw)}
${DIRECTORY_STEPS}`
}

/** A Windows domain. The attacker takes over much of it, but the administrators log on to their own hosts only. */
function directory({ random, users, onePer, safe }: Setting) {
  const [groups, hosts] = [onePer('g', 8), onePer('h', 4)]
  return `set Principal
static set User within Principal = ${list(users, 'temp', 'clerk', 'operator', 'root')}
static set Group within Principal = ${list(groups, 'printing', 'servers', 'admins')}
static set Host = ${list(hosts, 'kiosk', 'backup', 'vault')}
set Owned within User = { temp }
set Breached within Host
relation member(Principal, Group) = ${list(forest(random, groups, 12), spread(random, users, 2, groups), row('temp', random.pick(groups)), '(operator, servers)', '(root, admins)')}
relation controls(Principal, Principal) = ${list(spread(random, groups, 1, groups), spread(random, groups, 2, users), '(temp, printing)', '(clerk, servers)', '(admins, root)')}
relation localAdmin(Group, Host) = ${list(spread(random, groups, 2, hosts), '(printing, kiosk)', '(servers, backup)', '(admins, vault)')}
relation session(Host, User) = ${list(spread(random, hosts, 2, users), '(kiosk, clerk)', '(vault, root)', safe ? [] : '(backup, root)')}
${DIRECTORY_STEPS}`
}

/** A code host. A release needs two reviewers who are staff, unless an owner of the repository lifts that rule. */
function forge({ random, users, onePer, safe }: Setting) {
  const [teams, repos, outsiders] = [onePer('t', 10), onePer('r', 2), onePer('x', 10)]
  return `set Actor
set Person within Actor
static set Staff within Person = ${list(users, 'keeper')}
static set Outsider within Person = ${list(outsiders)}
set Team within Actor = ${list(teams, 'release', 'tooling')}
set Repo = ${list(repos, 'product')}
static set Level = { read, write, own }
static relation covers(Level, Level) = { (own, write), (write, read) }
set Guarded within Repo = ${list(repos.slice(0, repos.length >> 2), 'product')}
set Tampered within Repo
relation inTeam(Actor, Team) = ${list(forest(random, teams, 10), spread(random, users, 3, teams), spread(random, outsiders, 1, teams), '(keeper, release)', '(tooling, release)')}
relation maintains(Person, Team) = ${list(
    teams.map((team) => row(random.pick([...users.slice(0, 30), ...outsiders.slice(0, 30)]), team)),
    '(keeper, release)',
    row(safe ? 'keeper' : random.pick(outsiders), 'tooling'),
  )}
relation access(Actor, Level, Repo) = ${list(
    repos.flatMap((repo) => times(3, () => row(random.pick(teams), random.pick(['read', 'write', 'own']), repo))),
    '(release, own, product)',
    row(teams[0], 'write', 'product'),
  )}
relation approved(Person, Repo)
define may(p: Person, l: Level, r: Repo) = exists a: Actor, k: Level | (p, a) in inTeam* and (a, k, r) in access and (k, l) in covers*
command enrol(by: Outsider, a: Actor, t: Team) { pre (by, t) in maintains and (t, a) not in inTeam*  post add (a, t) to inTeam }
command expel(by: Outsider, a: Actor, t: Team) { pre (by, t) in maintains  post remove (a, t) from inTeam }
command found(by: Outsider, new t: Team) { post add (by, t) to maintains }
command fork(by: Outsider, r: Repo, new copy: Repo) { pre may(by, read, r)  post add (by, own, copy) to access }
command grant(by: Outsider, a: Actor, l: Level, r: Repo) { pre may(by, own, r)  post add (a, l, r) to access }
command unguard(by: Outsider, r: Repo) { pre may(by, own, r)  post remove r from Guarded }
command approve(by: Outsider, r: Repo) { pre may(by, write, r)  post add (by, r) to approved }
command push(by: Outsider, r: Repo) {
  pre may(by, write, r) and (r in Guarded implies count(p: Staff | (p, r) in approved) >= 2)
  post add r to Tampered
}
leak backdoor { product in Tampered }`
}

/** Cloud accounts in a tree of units. A ban on a unit holds for all below it, and a boundary caps a role. */
function cloud({ random, users, onePer, safe }: Setting) {
  const [units, accounts] = [onePer('ou', 40), onePer('a', 8)]
  return `set Role = ${list(users, 'build', 'deploy', 'mover', 'reader')}
static set Node
static set Unit within Node = ${list(units, 'sandbox', 'regulated')}
static set Account within Node = ${list(accounts, 'tools', 'ledger', 'management')}
static set Action = { read, makeRole, editTrust, dropBoundary, moveAccount }
set Held within Role = { build }
set Bounded within Role = ${list(users.slice(0, users.length >> 2), 'deploy')}
map home(Role) -> Account = ${list(
    users.map((role) => `${role} -> ${random.pick(accounts)}`),
    'build -> tools, deploy -> tools, mover -> management, reader -> ledger',
  )}
relation below(Node, Unit) = ${list(forest(random, units, 3), spread(random, accounts, 1, units), row('regulated', units[0]), '(ledger, regulated)', '(tools, sandbox)')}
static relation bans(Unit, Action) = ${list(spread(random, units.slice(-5), 1, ['makeRole', 'editTrust']), '(regulated, read)')}
relation allows(Role, Action) = ${list(spread(random, users, 1, ['read', 'makeRole', 'editTrust', 'dropBoundary']), '(build, dropBoundary), (deploy, editTrust), (mover, moveAccount), (reader, read)')}
relation trusts(Role, Role) = ${list(spread(random, users, 2, users), row(random.pick(users), 'build'), '(deploy, build), (reader, deploy)', safe ? [] : '(mover, deploy)')}
define can(r: Role, x: Action) = (r, x) in allows and r not in Bounded and not exists u: Unit | (home(r), u) in below+ and (u, x) in bans
command assume(by: Held, r: Role) { pre (r, by) in trusts and by not in Bounded  post add r to Held }
command editTrust(by: Held, r, other: Role) { pre can(by, editTrust) and home(by) = home(r)  post add (r, other) to trusts }
command dropBoundary(by: Held, r: Role) { pre can(by, dropBoundary) and home(by) = home(r)  post remove r from Bounded }
command makeRole(by: Held, x: Action, new r: Role) {
  pre can(by, makeRole) and (by, x) in allows
  post home(r) := home(by)  post add (r, x) to allows  post add (r, by) to trusts
}
command move(by: Held, a: Account, u: Unit) { pre can(by, moveAccount)  post remove (a, _) from below  post add (a, u) to below }
leak readsLedger { exists r: Held | home(r) = ledger and can(r, read) }`
}

/** Separation of duty. Roles come and go, so it is safe only because two facts never hold together. */
function payments({ random, users, onePer, safe }: Setting) {
  const offices = onePer('o', 20)
  const third = Math.floor(users.length / 3)
  return `static set User = ${list(users)}
static set Office = ${list(offices)}
static set Duty = { enter, release, audit }
set Payment
static relation reportsTo(Office, Office) = ${list(forest(random, offices, 2))}
static relation worksAt(User, Office) = ${list(spread(random, users, 1, offices))}
static relation heads(User, Office) = ${list(offices.map((office) => row(random.pick(users), office)))}
relation duty(User, Duty) = ${list(spread(random, users.slice(0, third), 1, ['enter', 'audit']), spread(random, users.slice(-third), 1, ['release']))}
relation entered(User, Payment)
relation released(User, Payment)
define leads(by, u: User) = by != u and exists o, p: Office | (u, o) in worksAt and (o, p) in reportsTo* and (by, p) in heads
command assign(by, u: User, d: Duty) {
  pre leads(by, u) and (d = enter implies (u, release) not in duty) and (d = release implies (u, enter) not in duty)
  post add (u, d) to duty
}
command revoke(by, u: User, d: Duty) {
  pre leads(by, u)${safe ? ' and (d = enter implies (u, _) not in entered)' : ''}
  post remove (u, d) from duty
}
command enter(u: User, new p: Payment) { pre (u, enter) in duty  post add (u, p) to entered }
command release(u: User, p: Payment) { pre (u, release) in duty  post add (u, p) to released }
leak alone { exists u: User, p: Payment | (u, p) in entered and (u, p) in released }`
}

/** A secret store whose paths form a tree. A denial for any of a user's groups beats every grant. */
function secrets({ random, users, onePer, safe }: Setting) {
  const [groups, paths] = [onePer('g', 10), onePer('p', 1)]
  return `set Subject
static set User within Subject = ${list(users, 'vendor', 'officer')}
set Group within Subject = ${list(groups, 'vendors', 'external')}
static set Path = ${list(paths, 'prod', 'signing')}
static set Right = { read, share }
static relation under(Path, Path) = ${list(forest(random, paths, 1), row('prod', paths[0]), '(signing, prod)')}
relation member(Subject, Group) = ${list(forest(random, groups, 8), spread(random, users, 2, groups), '(vendor, vendors), (vendors, external)')}
relation manages(User, Group) = ${list(
    groups.map((group) => row(random.pick(users), group)),
    '(officer, vendors)',
    row(safe ? 'officer' : random.pick(users), 'external'),
  )}
relation grant(Subject, Right, Path) = ${list(spread(random, groups, 8, ['read', 'share'], paths.slice(1)), row(random.pick(users), 'share', 'prod'))}
static relation deny(Subject, Path) = ${list(spread(random, groups.slice(-10), 1, paths.slice(1)), '(external, prod)')}
define has(u: User, x: Right, p: Path) =
  (exists s: Subject, q: Path | (u, s) in member* and (p, q) in under* and (s, x, q) in grant)
  and not exists s: Subject, q: Path | (u, s) in member* and (p, q) in under* and (s, q) in deny
command share(by: User, s: Subject, x: Right, p: Path) { pre has(by, share, p)  post add (s, x, p) to grant }
command unshare(by: User, s: Subject, x: Right, p: Path) { pre has(by, share, p)  post remove (s, x, p) from grant }
command admit(by: User, s: Subject, g: Group) { pre by != officer and (by, g) in manages  post add (s, g) to member }
command dismiss(by: User, s: Subject, g: Group) { pre by != officer and (by, g) in manages  post remove (s, g) from member }
command makeGroup(by: User, new g: Group) { post add (by, g) to manages }
leak vendorSigns { has(vendor, read, signing) }`
}

const KINDS = { directory, tiers, forge, cloud, payments, secrets }

export const ORGANISATION_KINDS = Object.keys(KINDS) as (keyof typeof KINDS)[]

/** The flawed form of each kind has a witness of so many steps, and one that is found should need no more. */
export const PLANTED_STEPS = { directory: 6, tiers: 4, forge: 3, cloud: 5, payments: 4, secrets: 2 }

export function organisation({ kind, users, safe, seed = 1 }: OrganisationOptions) {
  const onePer = (prefix: string, each: number) => numbered(prefix, Math.ceil(users / each))
  return `${KINDS[kind]({ random: seeded(seed), users: numbered('u', users), onePer, safe })}\n`
}
