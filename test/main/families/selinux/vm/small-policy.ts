import type { Setup } from './vm'

/** What a policy needs to be loaded. Process 1 runs as the permissive `k`, which no rule leads to. */
export function bootable(user: string, role: string, range: string, domains: readonly string[]) {
  const object = (type: string) => `(${user} object_r ${type} ${range})`
  return `(handleunknown allow) (type k) (typepermissive k) (roletype ${role} k)
    (type sec) (type fs) (roletype object_r sec) (roletype object_r fs) (userrole ${user} object_r)
    (sid kernel) (sid security) (sid unlabeled) (sidorder (kernel security unlabeled))
    (sidcontext kernel (${user} ${role} k ${range})) (sidcontext security ${object('sec')}) (sidcontext unlabeled ${object('fs')})
    (genfscon rootfs "/" ${object('fs')}) (genfscon selinuxfs "/" ${object('sec')}) (fsuse trans tmpfs ${object('fs')})
    ${domains.map((domain) => `(allow ${domain} sec (file (write)))`).join(' ')}`
}

export function setupOf(user: string, role: string, level = ''): Setup {
  const fileSystem = `${user}:object_r:fs${level}`
  return { supervisor: `${user}:${role}:k${level}`, fileSystem, directory: fileSystem }
}

const FILE = 'execute entrypoint write append create relabelfrom relabelto rename'

/**
 * A policy without MLS that declares the permissions which `control` reads, and lets all others pass.
 * Its user `u` and role `r` run every domain.
 */
export function smallPolicy(domains: readonly string[], files: readonly string[], rules: string) {
  return `(mls false) (sensitivity s0) (sensitivityorder (s0))
    (class process (transition dyntransition setexec setcurrent ptrace noatsecure setfscreate))
    (class file (${FILE})) (class memfd_file (${FILE})) (class process2 (nosuid_transition)) (class dir (add_name))
    (class security (setenforce load_policy setbool)) (class capability (sys_module)) (class system (module_load))
    (classorder (process file memfd_file process2 dir security capability system))
    (user u) (role r) (role object_r) (userrole u r) (userlevel u (s0)) (userrange u ((s0) (s0)))
    ${domains.map((name) => `(type ${name}) (roletype r ${name})`).join(' ')}
    ${files.map((name) => `(type ${name}) (roletype object_r ${name})`).join(' ')}
    ${bootable('u', 'r', '((s0) (s0))', domains)}
    ${rules}`
}

/** `a f file:execute` as CIL. Other text is CIL already. */
export function cil(rule: string) {
  return rule.replace(/^(\w+) (\w+) (\w+):(\w+)$/, '(allow $1 $2 ($3 ($4)))')
}
