import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gather } from '../../src/main/operations/open/gather'
import { openPolicy } from '../../src/main/operations/open/open-policy'
import { readPaths } from '../../src/main/operations/open/read-paths'
import { scratchFolder } from './cli'

/** A whole policy in which `web` may start `cgi`, and nothing more. */
export const BASE = `
(class process (transition dyntransition setexec setcurrent signal))
(class file (read write execute entrypoint))
(class security (setenforce load_policy))
(classorder (process file security))
(sid kernel) (sid security) (sidorder (kernel security)) (mls true)
(sensitivity s0) (sensitivityorder (s0)) (category c0) (categoryorder (c0)) (sensitivitycategory s0 (c0))
(role r) (role object_r) (user u) (userrole u r) (userrole u object_r) (userlevel u (s0)) (userrange u ((s0) (s0 (c0))))
(sidcontext kernel (u r boss ((s0) (s0)))) (sidcontext security (u object_r selinuxfs ((s0) (s0))))
(type web) (type cgi) (type boss) (type cgi_exec) (type boss_exec) (type key) (type log) (type selinuxfs)
(typeattribute domain) (typeattributeset domain (web cgi boss)) (roletype r domain)
(typeattribute data) (typeattributeset data (cgi_exec boss_exec key log selinuxfs)) (roletype object_r data)
(boolean debug false)
(allow domain log (file (write))) (allow boss data (file (read))) (allow domain self (process (signal)))
(booleanif debug (true (allow web log (file (read)))))
(allow web cgi_exec (file (execute))) (allow web cgi (process (transition))) (allow cgi cgi_exec (file (entrypoint)))
(typetransition web cgi_exec process cgi)
(allow boss boss_exec (file (entrypoint)))
`

/** The rules by which one domain starts another from its own program. */
export function starts(from: string, to: string) {
  return `(allow ${from} ${to}_exec (file (execute))) (allow ${from} ${to} (process (transition)))
(allow ${to} ${to}_exec (file (entrypoint))) (typetransition ${from} ${to}_exec process ${to})\n`
}

export function domain(name: string) {
  return `(type ${name}) (roletype r ${name}) (type ${name}_exec) (roletype object_r ${name}_exec)\n`
}

/** A folder with these files in it, by their paths. */
export function tree(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder()
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content)
  }
  return folder
}

export async function openPaths(...paths: string[]) {
  return openPolicy(await gather(readPaths(paths)))
}
