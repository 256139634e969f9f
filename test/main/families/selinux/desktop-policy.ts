import { type PolicyDb, RULE_KINDS } from '../../../../src/main/families/selinux/binary/policy-db'
import { Booleans } from '../../../../src/main/families/selinux/rules/booleans'
import {
  printPermissive,
  printRangeTransition,
  printRoleAllow,
  printRoleTransition,
  printRule,
} from '../../../../src/main/families/selinux/rules/print'

/** A whole policy in which a user can start `xserver`, which is unconfined by three attributes. */
export const DESKTOP = `
(class process (transition dyntransition setexec setcurrent signal))
(class file (read write open create unlink execute entrypoint))
(class security (setenforce load_policy setbool))
(classorder (process file security)) (policycap open_perms)
(sid kernel) (sid security) (sidorder (kernel security)) (mls true)
(sensitivity s0) (sensitivityorder (s0)) (category c0) (categoryorder (c0)) (sensitivitycategory s0 (c0))
(role system_r) (role user_r) (role object_r) (roleallow user_r system_r)
(user u) (userrole u system_r) (userrole u user_r) (userrole u object_r) (userlevel u (s0)) (userrange u ((s0) (s0 (c0))))
(sidcontext kernel (u system_r kern ((s0) (s0)))) (sidcontext security (u object_r selinuxfs ((s0) (s0))))
(type kern) (type boot) (type xserver) (type person) (type mail) (type print)
(type boot_exec) (type xserver_exec) (type mail_exec) (type print_exec) (type shell_exec_t)
(type home) (type spool) (type key) (type selinuxfs)
(typeattribute domain) (typeattributeset domain (kern boot xserver person mail print))
(typeattribute data) (typeattributeset data (boot_exec xserver_exec mail_exec print_exec shell_exec_t home spool key selinuxfs))
(roletype system_r kern) (roletype system_r boot) (roletype system_r mail) (roletype system_r print)
(roletype user_r person) (roletype user_r xserver) (roletype object_r data)
(typeattribute any_file) (typeattribute any_setting) (typeattribute exempt) (typeattribute spooler)
(typeattributeset any_file (kern boot xserver))
(typeattributeset any_setting (kern boot xserver))
(typeattributeset exempt (kern boot xserver))
(typeattributeset spooler (mail print xserver))
(boolean frozen false) (boolean sealed false) (boolean sharing true)
(allow any_file data (file (read write open)))
(booleanif frozen (false (allow any_setting selinuxfs (security (setenforce load_policy)))))
(booleanif sealed (false (allow any_setting selinuxfs (security (setbool)))))
(booleanif sharing (true (allow spooler home (file (read)))))
(allow spooler spool (file (read write open)))
(allow mail spool (file (read)))
(allow domain domain (process (signal)))
(constrain (process (signal)) (or (eq r1 r2) (eq t1 exempt)))
(allow kern boot_exec (file (execute))) (allow kern boot (process (transition))) (allow boot boot_exec (file (entrypoint)))
(typetransition kern boot_exec process boot)
(allow person xserver_exec (file (execute))) (allow person xserver (process (transition)))
(allow xserver xserver_exec (file (entrypoint))) (typetransition person xserver_exec process xserver)
(allow mail mail_exec (file (entrypoint))) (allow print print_exec (file (entrypoint)))
(allow person shell_exec_t (file (execute entrypoint))) (allow person home (file (read write open create unlink)))
`

/** Every permission that allow rules give under the stored booleans and these, one to a line, by plain enumeration. */
export function granted(db: PolicyDb, bools: Record<string, boolean> = {}, sources?: readonly string[]) {
  const given = new Map(Object.entries(bools).map(([name, on]) => [db.booleans.byName.get(name)?.value ?? 0, on]))
  const booleans = new Booleans(db, given, () => false)
  const members = db.listMembers()
  const names = (key: number) => (members[key] ?? [key]).map((type) => db.types.byValue[type]?.name as string)
  const { count, kind, source, target, objectClass, data, guard } = db.rules
  const found = new Set<string>()
  for (let rule = 0; rule < count; rule++) {
    if (kind[rule] !== RULE_KINDS.allow || !booleans.state(guard[rule])) continue
    const { name, permissions } = db.classes.byValue[objectClass[rule]] ?? { name: '', permissions: [] }
    for (const from of names(source[rule]).filter((each) => sources?.includes(each) ?? true))
      for (const to of names(target[rule]))
        for (const [permission, bit] of permissions)
          if (bit & data[rule]) found.add(`${from} ${to}:${name} ${permission}`)
  }
  return found
}

export function lacking(these: ReadonlySet<string>, those: ReadonlySet<string>) {
  return [...these].filter((each) => !those.has(each)).sort()
}

/** `DESKTOP` as modules, with every way in which CIL can write what a cut names. */
export const MODULES = {
  base: DESKTOP,
  office: `
(type editor) (type viewer) (type paper) (typealias sheet) (typealiasactual sheet paper)
(roletype user_r editor) (roletype user_r viewer) (roletype object_r paper)
(typeattributeset domain (editor viewer)) (typeattributeset data (sheet))
(typeattribute office) (typeattributeset office (editor viewer))
(typeattribute dropped) (typeattributeset dropped (office mail)) (expandtypeattribute dropped true)
(typeattribute confined) (typeattributeset confined (and domain (not any_file)))
(roleattribute people) (roleattributeset people (user_r system_r))
(classpermission changing) (classpermissionset changing (file (write create))) (classpermissionset changing (process (signal)))
(allow office self (process (setexec setcurrent)))
(allow dropped sheet (file (read open)))
(allow office paper (file (read)))
(allow editor paper changing)
(allow confined print_exec (file (not (write entrypoint))))
(booleanif (and sharing (not frozen))
  (true (allow viewer spool (file (unlink))) (typetransition office mail_exec process mail))
  (false (allow viewer spool (file (unlink)))))
(typetransition office print_exec process print)
(rangetransition office print_exec process ((s0) (s0 (c0))))
(roletransition people print_exec process system_r)
(roleallow people user_r)
(block helper (type process) (roletype user_r process) (allow process paper (file (read))) (allow office paper (file (unlink))))
(optional absent (allow editor no_such_type (file (read))) (allow viewer key (file (write))))
`,
  lax: '(typepermissive viewer)',
}

/** All that a fix may change, in a form that two builds of a policy have alike. */
export function meaningOf(db: PolicyDb) {
  const settings = [0, 1, 2, 3].map((bits) => ({ sharing: (bits & 1) > 0, frozen: (bits & 2) > 0 }))
  const rules = Array.from({ length: db.rules.count }, (_, rule) => rule)
  return new Set([
    ...settings.flatMap((bools, at) => [...granted(db, bools)].map((line) => `${line} (${at})`)),
    ...rules.filter((rule) => db.rules.kind[rule] === RULE_KINDS.type_transition).map((rule) => printRule(db, rule)),
    ...statementsOf(db),
  ])
}

export function statementsOf(db: PolicyDb) {
  return [
    ...db.roleAllows.map(({ from, to }) => printRoleAllow(db, from, to)),
    ...db.roleTransitions.map((rule) => printRoleTransition(db, rule)),
    ...db.rangeTransitions().map((rule) => printRangeTransition(db, rule)),
    ...[...db.permissive].map((type) => printPermissive(db, type)),
  ]
}
